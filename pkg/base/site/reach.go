package site

import (
	"context"
	"fmt"
	"net"
	"strings"
	"time"
)

// DialTimeout is how long a daemon may take to accept a connection.
const DialTimeout = 5 * time.Second

// Reach fails unless a daemon listens at one of its addresses. Hadoop's own
// client would retry for many minutes without a word.
func Reach(ctx context.Context, daemon string, addresses []string) error {
	var failure error
	for _, address := range addresses {
		connection, err := (&net.Dialer{Timeout: DialTimeout}).DialContext(ctx, "tcp", address)
		if err == nil {
			return connection.Close()
		}
		failure = err
	}
	if failure == nil || ctx.Err() != nil {
		return ctx.Err()
	}
	return fmt.Errorf("cannot reach the %s at %s (%w); start it, or check the address and Hadoop's configuration", daemon, strings.Join(addresses, " or "), failure)
}

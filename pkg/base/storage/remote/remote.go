// Package remote lets package storage serve paths with a scheme, once imported.
// It speaks to HDFS itself, and leaves all else to "hadoop fs".
//
// It serves Sunder's own binaries and is not a stable API.
package remote

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/colinmarc/hdfs/v2"
	kerberos "github.com/jcmturner/gokrb5/v8/client"
	"github.com/jcmturner/gokrb5/v8/config"
	"github.com/jcmturner/gokrb5/v8/credentials"

	"github.com/sunder-graph/sunder/pkg/base/site"
	"github.com/sunder-graph/sunder/pkg/base/storage"
)

const (
	nameNodeTimeout = 20 * time.Second
	// A writer that has nothing to send hears from its data node every 30 seconds.
	dataNodeTimeout = 90 * time.Second
)

func init() { storage.Remote = systemOf }

var (
	loadSite = sync.OnceValues(site.Load)

	connecting sync.Mutex
	// clients has one entry for each authority, which is nil if only the hadoop
	// command can log in there.
	clients = map[string]*hdfs.Client{}
)

// split cuts a URL into its scheme, authority and absolute path. Nothing is
// unescaped, for Hadoop takes a path as it is written.
func split(url string) (scheme, authority, path string) {
	scheme, rest, _ := strings.Cut(url, "://")
	authority, path, _ = strings.Cut(rest, "/")
	return scheme, authority, "/" + path
}

func systemOf(ctx context.Context, url string) (storage.FileSystem, error) {
	s, err := loadSite()
	if err != nil {
		return nil, err
	}
	scheme, authority, _ := split(url)
	if scheme == "hdfs" {
		client, err := clientFor(ctx, s, authority)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", url, err)
		}
		if client != nil {
			return hdfsSystem{ctx, client, shell{ctx, s}}, nil
		}
	}
	if _, err := s.Program(); err != nil {
		return nil, fmt.Errorf("%s can only be reached through Hadoop, but %w", url, err)
	}
	return shell{ctx, s}, nil
}

func clientFor(ctx context.Context, s *site.Site, authority string) (*hdfs.Client, error) {
	connecting.Lock()
	defer connecting.Unlock()
	if client, known := clients[authority]; known {
		return client, nil
	}
	options := hdfs.ClientOptionsFromConf(s.All())
	options.Addresses, options.User, options.DatanodeRecovery = s.NameNodes(authority), site.User(), true
	options.NamenodeDialFunc = (&net.Dialer{Timeout: site.DialTimeout}).DialContext
	options.NamenodeReadTimeout, options.NamenodeWriteTimeout = nameNodeTimeout, nameNodeTimeout
	options.DatanodeDialFunc = dialDataNode
	if err := site.Reach(ctx, "name node", options.Addresses); err != nil {
		return nil, err
	}
	var client *hdfs.Client
	if len(options.Addresses) > 0 && (!s.Kerberos() || logIn(&options) == nil) {
		var err error
		if client, err = hdfs.NewClient(options); err != nil && !s.Kerberos() {
			return nil, err
		}
	}
	clients[authority] = client
	return client, nil
}

// logIn takes the token that YARN gives a container, or the user's ticket.
func logIn(options *hdfs.ClientOptions) (err error) {
	if tokens := os.Getenv("HADOOP_TOKEN_FILE_LOCATION"); tokens != "" {
		options.Token, err = hdfs.LoadDelegationTokenFile(tokens)
		return err
	}
	options.KerberosClient, err = ticket()
	return err
}

// ticket reads a ticket cache that is a file, the only kind that Go can read.
func ticket() (*kerberos.Client, error) {
	realms, configErr := config.Load(cmp.Or(os.Getenv("KRB5_CONFIG"), "/etc/krb5.conf"))
	path := cmp.Or(os.Getenv("KRB5CCNAME"), fmt.Sprintf("/tmp/krb5cc_%d", os.Getuid()))
	cache, cacheErr := credentials.LoadCCache(strings.TrimPrefix(path, "FILE:"))
	if err := errors.Join(configErr, cacheErr); err != nil {
		return nil, err
	}
	return kerberos.NewFromCCache(cache, realms)
}

// User is the name under which the cluster knows this process.
func User(s *site.Site) string {
	if s.Kerberos() {
		if client, err := ticket(); err == nil {
			name, _, _ := strings.Cut(client.Credentials.UserName(), "/")
			return name
		}
	}
	return site.User()
}

func dialDataNode(ctx context.Context, network, address string) (net.Conn, error) {
	connection, err := (&net.Dialer{Timeout: site.DialTimeout}).DialContext(ctx, network, address)
	if err != nil {
		return nil, err
	}
	return deadlineConn{connection}, nil
}

// A deadlineConn fails when the other side falls silent.
type deadlineConn struct{ net.Conn }

func (c deadlineConn) Read(data []byte) (int, error) {
	_ = c.SetReadDeadline(time.Now().Add(dataNodeTimeout))
	return c.Conn.Read(data)
}

func (c deadlineConn) Write(data []byte) (int, error) {
	_ = c.SetWriteDeadline(time.Now().Add(dataNodeTimeout))
	return c.Conn.Write(data)
}

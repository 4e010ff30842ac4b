package memory

import (
	"encoding/binary"
	"math"
	"syscall"
)

func installed() int64 {
	value, err := syscall.Sysctl("hw.memsize")
	if err != nil {
		return math.MaxInt64
	}
	var word [8]byte // Sysctl drops a last zero byte
	copy(word[:], value)
	return int64(binary.LittleEndian.Uint64(word[:]))
}

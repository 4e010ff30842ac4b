package stream

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
)

// ReducerOf is the reducer that Hadoop picks for a line's first field, which
// must be valid UTF-8. A job with one key field uses HashPartitioner, whose hash
// starts at 1; one with more uses KeyFieldBasedPartitioner, which starts at 0.
func ReducerOf(firstField []byte, keyFields, reducers int) int {
	var hash int32
	if keyFields <= 1 {
		hash = 1
	}
	for _, c := range firstField {
		hash = 31*hash + int32(int8(c))
	}
	return int(hash&math.MaxInt32) % reducers
}

// A Router makes keys that deal numbered buckets to reducers in turn. Hadoop's
// hash is too weak to be left to it: the keys 0..63 reach 38 of 64 reducers.
type Router struct {
	keyFields, reducers int
	keys                [][]byte
}

// NewRouter serves a job with that many key fields and reducers.
func NewRouter(keyFields, reducers int) *Router {
	return &Router{keyFields: keyFields, reducers: max(reducers, 1)}
}

// Key is a first field such as "000007ab". It goes to reducer bucket mod
// reducers, and sorts by bucket.
func (r *Router) Key(bucket int) []byte {
	if bucket >= len(r.keys) {
		r.keys = append(r.keys, make([][]byte, bucket+1-len(r.keys))...)
	}
	for try, key := 0, []byte(nil); r.keys[bucket] == nil; try++ {
		if key == nil {
			key = fmt.Appendf(nil, "%06d", bucket)
		}
		// 31 consecutive letters make the hash count up in base 31, through every residue.
		candidate := key
		for rest := try; rest > 0; rest /= 31 {
			candidate = append(candidate, '`'+byte(rest%31))
		}
		if ReducerOf(candidate, r.keyFields, r.reducers) == bucket%r.reducers {
			r.keys[bucket] = candidate
		}
	}
	return r.keys[bucket]
}

// Spread is the Key of a bucket that a good hash picks, one for each reducer.
func (r *Router) Spread(hash uint64) []byte { return r.Key(int(hash % uint64(r.reducers))) }

// BucketOf is the bucket of a Key.
func BucketOf(key []byte) (bucket int, ok bool) {
	bucket, err := strconv.Atoi(string(bytes.TrimRightFunc(key, func(c rune) bool { return c >= '`' })))
	return bucket, err == nil && bucket >= 0
}

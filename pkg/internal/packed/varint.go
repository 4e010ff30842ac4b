package packed

// fold makes a gap of either sign a small number: 0, -1, 1, -2 become 0, 1, 2, 3.
// Gaps wrap round, so any two int32s have one.
func fold(gap int32) uint64 { return uint64(uint32(gap<<1 ^ gap>>31)) }

func unfold(code uint64) int32 { return int32(uint32(code)>>1) ^ -int32(code&1) }

// varint is binary.Uvarint for bytes that are known to be sound, and small enough to be inlined.
func varint(data []byte, at int) (value uint64, end int) {
	for shift := 0; ; shift += 7 {
		b := data[at]
		at++
		if value |= uint64(b&0x7f) << (shift & 63); b < 0x80 {
			return value, at
		}
	}
}

package jsonout

import (
	"math"
	"strconv"
)

// Number is a figure that is written as null where it does not exist.
type Number float64

// MarshalJSON implements [json.Marshaler].
func (n Number) MarshalJSON() ([]byte, error) { return appendNumber(nil, float64(n)), nil }

// Numbers is a list of them, itself null where it is nil.
type Numbers []float64

// MarshalJSON implements [json.Marshaler].
func (list Numbers) MarshalJSON() ([]byte, error) {
	if list == nil {
		return []byte("null"), nil
	}
	text := append(make([]byte, 0, 2+12*len(list)), '[')
	for i, v := range list {
		if i > 0 {
			text = append(text, ',')
		}
		text = appendNumber(text, v)
	}
	return append(text, ']'), nil
}

func appendNumber(text []byte, v float64) []byte {
	switch size := math.Abs(v); {
	case math.IsNaN(v) || math.IsInf(v, 0):
		return append(text, "null"...)
	case v == 0:
		return append(text, '0') // never -0
	case size < 1e-6 || size >= 1e21:
		return strconv.AppendFloat(text, v, 'e', -1, 64)
	}
	return strconv.AppendFloat(text, v, 'f', -1, 64)
}

// Text is a string that is written as null where it is empty.
func Text(s string) *string {
	if s == "" {
		return nil
	}
	return &s
}

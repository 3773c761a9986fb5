package cells

import (
	"bytes"
	"strconv"
)

const exactDigits = 15

var powersOfTen = [exactDigits + 1]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// parseNumber reads a finite decimal number as files store it.
func parseNumber(b []byte) (float64, bool) {
	if v, n := shortNumber(b); n > 0 && n == len(b) {
		return v, true
	}
	b = bytes.TrimSpace(b)
	for _, c := range b {
		if !isDigit(c) && c != '.' && c != '-' && c != '+' && c != 'e' && c != 'E' {
			return 0, false
		}
	}
	v, err := strconv.ParseFloat(string(b), 64)
	if err != nil {
		return 0, false
	}
	return v, true
}

// shortNumber reads the plain decimal that b starts with and returns its length, or 0 if it has too many digits.
// The digits and the power of ten are both exact as floats, so their quotient is correctly rounded.
func shortNumber(b []byte) (float64, int) {
	sign, start := 1.0, 0
	if len(b) > 0 && b[0] == '-' {
		sign, start = -1, 1
	}
	whole, end := readDigits(b, start, 0)
	digits, decimals := end-start, 0
	if end < len(b) && b[end] == '.' {
		point := end
		whole, end = readDigits(b, point+1, whole)
		decimals = end - point - 1
	}
	if digits == 0 || digits+decimals > exactDigits {
		return 0, 0
	}
	if decimals == 0 {
		return sign * float64(whole), end
	}
	return sign * float64(whole) / powersOfTen[decimals], end
}

// readDigits appends the digits at b[i:] to n, and returns where they end.
func readDigits(b []byte, i int, n int64) (int64, int) {
	for ; i < len(b) && isDigit(b[i]); i++ {
		n = n*10 + int64(b[i]-'0')
	}
	return n, i
}

// parseIndex reads a whole number that is not negative, or returns -1.
func parseIndex(b []byte) int {
	b = bytes.TrimSpace(b)
	n, end := readDigits(b, 0, 0)
	if end == 0 || end > 9 || end < len(b) {
		return -1
	}
	return int(n)
}

func isDigit(c byte) bool { return c-'0' <= 9 }

// parseBool reads a truth value as 0 or 1.
func parseBool(b []byte) (float64, bool) {
	if string(b) == "1" || bytes.EqualFold(b, []byte("true")) {
		return 1, true
	}
	return 0, string(b) == "0" || bytes.EqualFold(b, []byte("false"))
}

func isTrue(b []byte) bool {
	v, _ := parseBool(b)
	return v == 1
}

// Package charset turns the bytes that an editor saved into plain text.
package charset

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

const (
	ByteOrderMark = '\ufeff'

	// NotUTF8 ends the message for a value that has U+FFFD.
	NotUTF8 = "has a control character or a byte that is not UTF-8; remove it, or save the file as UTF-8"
)

// LineEnds turns every kind of line end into LF.
var LineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\u0085", "\n", "\u2028", "\n", "\u2029", "\n")

// Decode turns a file, as any editor saved it, into UTF-8. Nothing says which
// legacy code page a file is in, so its characters become U+FFFD.
func Decode(data []byte) string {
	text, ok := decodeWide(data)
	if !ok {
		text = decodeNarrow(bytes.TrimPrefix(data, []byte(string(ByteOrderMark))))
	}
	return strings.TrimRight(text, "\x00\x1a") // padding, and DOS's end of file
}

// Tidy makes each line end LF, and each control character U+FFFD. That is
// harmless in a comment, and a value that has one is refused.
func Tidy(text string) string {
	lines := strings.Split(LineEnds.Replace(text), "\n")
	for i, line := range lines {
		// Joining files leaves a mark at the start of a later line too.
		lines[i] = strings.Map(func(r rune) rune {
			if unicode.IsControl(r) && r != '\t' && r != '\f' || r == 0xfffe || r == 0xffff {
				return utf8.RuneError
			}
			return r
		}, strings.TrimLeft(line, string(ByteOrderMark)))
	}
	return strings.Join(lines, "\n")
}

// decodeNarrow keeps the lines that are UTF-8. In the others it trusts ASCII
// alone, since some pairs of legacy characters are valid UTF-8 by accident.
func decodeNarrow(data []byte) string {
	var text strings.Builder
	for line := range bytes.Lines(data) {
		if utf8.Valid(line) {
			text.Write(line)
			continue
		}
		for _, b := range line {
			if b < utf8.RuneSelf {
				text.WriteByte(b)
			} else {
				text.WriteRune(utf8.RuneError)
			}
		}
	}
	return text.String()
}

// decodeWide decodes UTF-32 and UTF-16. As in YAML, the first character tells
// them apart: it is a byte-order mark or ASCII.
func decodeWide(data []byte) (string, bool) {
	opens := func(c uint32) bool { return c == ByteOrderMark || 0 < c && c < utf8.RuneSelf }
	orders := []binary.ByteOrder{binary.LittleEndian, binary.BigEndian}
	for _, order := range orders {
		if len(data) >= 4 && opens(order.Uint32(data)) {
			runes := make([]rune, len(data)/4)
			for i := range runes {
				runes[i] = rune(order.Uint32(data[4*i:]))
			}
			return string(runes), true
		}
	}
	for _, order := range orders {
		if len(data) >= 2 && opens(uint32(order.Uint16(data))) {
			units := make([]uint16, len(data)/2)
			for i := range units {
				units[i] = order.Uint16(data[2*i:])
			}
			return string(utf16.Decode(units)), true
		}
	}
	return "", false
}

// Plain replaces the characters that word processors, web pages and East
// Asian keyboards put in place of ASCII, and drops invisible ones.
func Plain(text string) string {
	return strings.TrimSpace(strings.Map(plainRune, text))
}

func plainRune(r rune) rune {
	switch {
	case r < utf8.RuneSelf:
		return r
	case unicode.IsSpace(r):
		return ' '
	case '！' <= r && r <= '～':
		return r - '！' + '!'
	case strings.ContainsRune("−‐‑‒–—", r):
		return '-'
	case strings.ContainsRune("×·⋅∙∗", r):
		return '*'
	case strings.ContainsRune("÷∕⁄", r):
		return '/'
	case strings.ContainsRune("‘’", r):
		return '\''
	case strings.ContainsRune("“”„", r):
		return '"'
	case r == 'ˆ':
		return '^'
	case strings.ContainsRune("\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff", r):
		return -1
	}
	return r
}

package main

import (
	"regexp"
	"strings"
)

// The go command splits its flags at spaces, but not inside a word that is quoted as a whole.
var flagWord = regexp.MustCompile(`'([^']*)'|"([^"]*)"|(\S+)`)

func splitFlags(text string) []string {
	var flags []string
	for _, word := range flagWord.FindAllStringSubmatch(text, -1) {
		flags = append(flags, word[1]+word[2]+word[3])
	}
	return flags
}

func joinFlags(flags []string) string {
	words := make([]string, len(flags))
	for i, flag := range flags {
		switch {
		case strings.Contains(flag, "'"):
			words[i] = `"` + flag + `"`
		case strings.ContainsAny(flag, " \t"):
			words[i] = "'" + flag + "'"
		default:
			words[i] = flag
		}
	}
	return strings.Join(words, " ")
}

// valuesOf returns the values of an option such as -L, written as one word or as two.
func valuesOf(option string, flags []string) []string {
	var values []string
	for i, flag := range flags {
		value, found := strings.CutPrefix(flag, option)
		switch {
		case found && value != "":
			values = append(values, value)
		case found && i+1 < len(flags):
			values = append(values, flags[i+1])
		}
	}
	return values
}

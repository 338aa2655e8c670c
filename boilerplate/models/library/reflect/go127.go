//go:build go1.27

package reflect

// convertsNamedText lets a string convert to a slice of a named byte or rune type, and back.
const convertsNamedText = true

package support

import "unsafe"

// FillTable gives a library's table of integers its bytes.
func FillTable(table *byte, data string) { copy(unsafe.Slice(table, len(data)), data) }

// The exporter calls one of these for each file that a go:embed directive names.

func EmbedString(variable *string, _, data string) { *variable = data }
func EmbedBytes(variable *[]byte, _, data string)  { *variable = []byte(data) }

// embeddedFile and the pointer to a list of them have the layout of embed.FS, which the compiler relies on too.
type embeddedFile struct {
	name, data string
	hash       [16]byte
}

func EmbedFile(variable **[]embeddedFile, name, data string) {
	if *variable == nil {
		*variable = new([]embeddedFile)
	}
	**variable = append(**variable, embeddedFile{name: name, data: data})
}

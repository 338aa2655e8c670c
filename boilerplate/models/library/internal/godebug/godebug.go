// Package godebug models the settings that go.mod and go:debug lines give. The environment is not read.
package godebug

type Setting struct{ name string }

func New(name string) *Setting { return &Setting{name} }

func (s *Setting) Name() string {
	if s.Undocumented() {
		return s.name[1:]
	}
	return s.name
}

func (s *Setting) Undocumented() bool { return s.name != "" && s.name[0] == '#' }
func (s *Setting) String() string     { return s.Name() + "=" + s.Value() }
func (s *Setting) Value() string      { return value(s.Name()) }
func (s *Setting) IncNonDefault()     {}

//go2pins:native native/process.SettingValue leaf
func value(name string) string { panic("a primitive runs only inside a model") }

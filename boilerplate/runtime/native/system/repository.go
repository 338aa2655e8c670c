package system

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"go2pins/machine"
)

// The environment says where the repository is, so that every back end's processes learn it alike; see
// src/backends/repository.ts.
//
// The kernel follows links itself, within its own tree, and asks only for paths without links and without "..". An
// os.Root refuses all that would still lead outside.
var repository = sync.OnceValues(func() (*os.Root, error) { return os.OpenRoot(os.Getenv("GO2PINS_REPOSITORY")) })

func Locations(m *Machine) (top, folder Str) {
	if _, err := repository(); err != nil {
		return top, folder
	}
	places := ask(m, "place", m.NewString("."), func(*os.Root, string) ([2]string, error) {
		return [2]string{asOnLinux(os.Getenv("GO2PINS_REPOSITORY")), asOnLinux(os.Getenv("GO2PINS_FOLDER"))}, nil
	})
	return m.NewString(places[0]), m.NewString(places[1])
}

func asOnLinux(native string) string {
	return filepath.ToSlash(native[len(filepath.VolumeName(native)):])
}

// A question is asked once, so that all runs of a search see the same files.
type question struct{ kind, path string }

var answers sync.Map

func ask[T any](m *Machine, kind string, name Str, read func(*os.Root, string) (T, error)) T {
	q := question{kind, path.Clean(m.CopyString(name))}
	answer, known := answers.Load(q)
	if !known {
		answer, _ = answers.LoadOrStore(q, sync.OnceValues(func() (value T, err error) {
			// Git keeps credentials there.
			if slices.Contains(strings.Split(strings.ToLower(q.path), "/"), ".git") && kind != "entry" {
				return value, errors.New("it is Git's own")
			}
			if err := record(q); err != nil {
				return value, err
			}
			root, _ := repository()
			return read(root, q.path)
		}))
	}
	value, err := answer.(func() (T, error))()
	if err != nil {
		m.End(machine.Unsupported, fmt.Sprintf("the repository's %s (%v)", q.path, err))
	}
	return value
}

// record tells go2pins what the answer depends on, before it does.
func record(q question) error {
	name := os.Getenv("GO2PINS_READS")
	if name == "" {
		return nil
	}
	log, err := os.OpenFile(name, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(log, "%s %x\n", q.kind, q.path)
	return errors.Join(err, log.Close())
}

type entry struct {
	mode   uint32
	size   int64
	target string
}

// The kinds of file, as Linux numbers them.
const (
	folderMode  = 0o040000
	regularMode = 0o100000
	linkMode    = 0o120000
)

// describe gives the permissions that Git would.
func describe(root *os.Root, name string) (entry, error) {
	info, err := root.Lstat(name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return entry{}, nil
	case err != nil:
		return entry{}, err
	case info.IsDir():
		return entry{mode: folderMode | 0o755}, nil
	case info.Mode()&fs.ModeSymlink != 0:
		target, err := root.Readlink(name)
		return entry{linkMode | 0o777, int64(len(target)), filepath.ToSlash(target)}, err
	case !info.Mode().IsRegular():
		return entry{}, errors.New("it is no regular file")
	case info.Mode()&0o100 != 0:
		return entry{mode: regularMode | 0o755, size: info.Size()}, nil
	}
	return entry{mode: regularMode | 0o644, size: info.Size()}, nil
}

func Describe(m *Machine, name Str) (mode uint32, size int64, number uint64, target Str) {
	e := ask(m, "entry", name, describe)
	return e.mode, e.size, hash(m.String(name), 0)>>2 | 1<<62, m.NewString(e.target)
}

func List(m *Machine, name Str) Str {
	return m.NewString(ask(m, "listing", name, func(root *os.Root, name string) (string, error) {
		entries, err := fs.ReadDir(root.FS(), name)
		var names strings.Builder
		for _, e := range entries {
			names.WriteString(e.Name() + "/")
		}
		return names.String(), err
	}))
}

const largestFile = 1 << 30

func Read(m *Machine, name Str, offset int64, size int) Str {
	data := ask(m, "contents", name, func(root *os.Root, name string) (string, error) {
		if e, err := describe(root, name); err != nil {
			return "", err
		} else if e.size > largestFile {
			return "", errors.New("it has more than " + strconv.Itoa(largestFile>>30) + " GiB")
		}
		data, err := root.ReadFile(name)
		return string(data), err
	})
	data = data[min(offset, int64(len(data))):]
	return m.NewString(data[:min(size, len(data))])
}

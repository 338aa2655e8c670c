package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"time"
)

// anyPath stays within the working folder, also through the links that playFiles makes.
func anyPath() string {
	name := func() string { return pick("a", "b", "c") }
	return pick(name(), name(), name(), name(), name()+"/"+name(), name()+"/"+name(), name()+"/", name()+"/.", "./"+name(),
		"d/../"+name(), name()+"//"+name()+"/"+name(), "")
}

func describe(info fs.FileInfo, err error) []any {
	switch {
	case err != nil:
		return []any{err}
	case info.IsDir():
		return []any{info.Name(), info.Mode()}
	}
	return []any{info.Name(), info.Mode(), info.Size(), info.Sys().(*syscall.Stat_t).Nlink, info.ModTime().Year() == 1999}
}

func playFiles() {
	syscall.Umask(0o022)
	must(0, os.Mkdir("d", 0o755))
	var files [3]*os.File
	for range 150 {
		if slot := &files[random.IntN(len(files))]; *slot == nil || random.IntN(5) < 3 {
			callOnPath(slot)
		} else {
			callOnFile(*slot)
		}
	}
	for _, f := range files {
		f.Close()
	}
	filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		if say("walk", path, entry.Type(), err); entry.IsDir() {
			os.Chmod(path, 0o700)
		}
		return nil
	})
}

func callOnPath(slot **os.File) {
	path, other := anyPath(), anyPath()
	switch random.IntN(20) {
	case 0, 1, 2, 3:
		flags := pick(os.O_RDONLY, os.O_WRONLY, os.O_RDWR, os.O_RDWR) | pick(0, os.O_CREATE, os.O_CREATE, os.O_CREATE|os.O_EXCL) |
			pick(0, 0, os.O_APPEND, os.O_TRUNC, syscall.O_NOFOLLOW)
		f, err := os.OpenFile(path, flags, 0o666)
		if say("open", path, flags, err); err == nil {
			(*slot).Close()
			*slot = f
		}
	case 4, 5:
		say("mkdir", path, os.Mkdir(path, 0o777))
	case 6:
		say("mkdirall", path, os.MkdirAll(path, 0o750))
	case 7:
		say("remove", path, os.Remove(path))
	case 8:
		if path = pick("a", "b", "c"); random.IntN(2) == 0 {
			// Which of several files is named in an error depends on the order of a folder.
			say("removeall", path, os.RemoveAll(path) == nil)
		}
	case 9, 10:
		say("rename", path, other, os.Rename(path, other))
	case 11:
		target := pick("a", "b", "c", "a/b", "b/", ".")
		say("symlink", target, path, os.Symlink(target, path))
	case 12:
		say("link", path, other, os.Link(path, other))
	case 13:
		target, err := os.Readlink(path)
		say("readlink", path, target, err)
	case 14:
		say("stat", path, describe(os.Stat(path)), describe(os.Lstat(path)))
	case 15:
		entries, err := os.ReadDir(path)
		say("readdir", path, entries, err)
	case 16:
		data, err := os.ReadFile(path)
		say("readfile", path, digest(data), err)
	case 17:
		say("writefile", path, os.WriteFile(path, payload(), 0o640))
	case 18:
		size := pick[int64](-1, 0, 2, 4096, 9000)
		say("truncate", path, size, os.Truncate(path, size))
	case 19:
		if info, err := os.Stat(path); err == nil && os.SameFile(info, must(os.Stat("."))) {
			return
		}
		mode := pick[fs.FileMode](0o700, 0o700, 0o500, 0o300, 0o600)
		say("chmod", path, mode, os.Chmod(path, mode), os.Chtimes(other, time.Time{}, time.Unix(930e6, 0)))
	}
}

func callOnFile(f *os.File) {
	if info, err := f.Stat(); err == nil && info.IsDir() {
		_, err := f.Read(make([]byte, 1))
		say("read folder", err, f.Close())
		return
	}
	buffer, offset := make([]byte, pick(0, 1, 7, 6000)), pick[int64](-1, 0, 0, 2, 50, 4095, 10000)
	switch random.IntN(13) {
	case 12:
		playMapping(f)
	case 0, 1:
		n, err := f.Read(buffer)
		say("read", f.Name(), digest(buffer[:n]), err)
	case 2, 3, 4:
		n, err := f.Write(payload())
		say("write", f.Name(), n, err)
	case 5:
		n, err := f.ReadAt(buffer, offset)
		say("readat", f.Name(), offset, digest(buffer[:n]), err)
	case 6:
		n, err := f.WriteAt(payload(), offset)
		say("writeat", f.Name(), offset, n, err)
	case 7, 8:
		whence := random.IntN(3)
		position, err := f.Seek(offset, whence)
		say("seek", f.Name(), offset, whence, position, err)
	case 9:
		say("truncate", f.Name(), offset, f.Truncate(offset))
	case 10:
		say("stat", describe(f.Stat()), f.SetDeadline(time.Time{}))
	case 11:
		if random.IntN(2) == 0 {
			say("close", f.Name(), f.Close())
		} else {
			how := pick(syscall.LOCK_SH, syscall.LOCK_EX, syscall.LOCK_UN)
			say("flock", f.Name(), how, syscall.Flock(int(f.Fd()), how|syscall.LOCK_NB))
		}
	}
}

// playMapping touches only what lies within the file, since the rest would fault.
func playMapping(f *os.File) {
	protection, sharing := pick(syscall.PROT_READ, syscall.PROT_READ|syscall.PROT_WRITE), pick(syscall.MAP_SHARED, syscall.MAP_PRIVATE)
	memory, err := syscall.Mmap(int(f.Fd()), 0, 8192, protection, sharing)
	if say("mmap", f.Name(), protection, sharing, err); err != nil {
		return
	}
	within := func() []byte { return memory[:min(must(f.Stat()).Size(), 8192)] }
	if say("mapped", digest(within())); protection != syscall.PROT_READ {
		copy(within(), payload())
	}
	if sharing == syscall.MAP_SHARED {
		f.Truncate(pick[int64](-1, 2, 5000))
		f.WriteAt(payload(), 50)
	}
	buffer := make([]byte, 9000)
	n, _ := f.ReadAt(buffer, 0)
	say("mapped", digest(within()), digest(buffer[:n]), syscall.Munmap(memory))
}

package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// listed is what `go list` says of a package.
type listed struct {
	ImportPath string
	Name       string
	Dir        string
	ForTest    string
	Standard   bool
	DepOnly    bool
	Export     string
	GoFiles    []string
	CgoFiles   []string
	SFiles     []string
	// Which of the three has a file depends on the variant of the package.
	EmbedFiles, TestEmbedFiles, XTestEmbedFiles []string
	Imports                                     []string
	ImportMap                                   map[string]string
	Module                                      *struct {
		Main      bool
		GoVersion string
		Path, Dir string
	}
	DefaultGODEBUG string
	Error          *struct{ Pos, Err string }
}

const listedFields = "ImportPath,Name,Dir,ForTest,Standard,DepOnly,GoFiles,CgoFiles,SFiles,EmbedFiles,TestEmbedFiles,XTestEmbedFiles,Imports,ImportMap,Module,Error"

func (req *request) list(flags []string, patterns []string) ([]*listed, error) {
	args := append([]string{"list", "-e", "-buildvcs=false"}, flags...)
	if len(req.Tags) > 0 {
		args = append(args, "-tags="+strings.Join(req.Tags, ","))
	}
	cmd := exec.Command(req.Go, append(append(args, "--"), patterns...)...)
	cmd.Dir = req.Folder
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	output, err := cmd.Output()
	if err != nil && stderr.Len() > 0 {
		return nil, errors.New(strings.TrimSpace(stderr.String()))
	} else if err != nil {
		return nil, err
	}
	var packages []*listed
	for decoder := json.NewDecoder(bytes.NewReader(output)); decoder.More(); {
		p := new(listed)
		if err := decoder.Decode(p); err != nil {
			return nil, err
		}
		packages = append(packages, p)
	}
	return packages, nil
}

func (p *listed) problem() error {
	switch {
	case p.Error == nil:
		return nil
	case p.Error.Pos != "":
		return errors.New(p.Error.Pos + ": " + strings.TrimSpace(p.Error.Err))
	}
	return errors.New(strings.TrimSpace(p.Error.Err))
}

// listStandard lists standard packages with their dependencies. The answer depends on the Go version alone.
func (req *request) listStandard(paths []string) ([]*listed, error) {
	file := filepath.Join(req.Cache, "list-"+digest(strings.Join(append(paths, req.Tags...), " ")+req.Go+listedFields))
	var packages []*listed
	if data, err := os.ReadFile(file); err == nil && json.Unmarshal(data, &packages) == nil {
		return packages, nil
	}
	packages, err := req.list([]string{"-deps", "-json=" + listedFields}, paths)
	if err != nil {
		return nil, err
	}
	data, _ := json.Marshal(packages)
	store(file, data)
	return packages, nil
}

// findExportData sets Export for packages that are not read from source.
func (req *request) findExportData(packages []*pkg) error {
	missing := map[string]*pkg{}
	var paths []string
	for _, p := range packages {
		cached := filepath.Join(req.Cache, url.QueryEscape(p.path))
		if _, err := os.Stat(cached); err == nil && p.Standard {
			p.Export = cached
		} else {
			missing[p.path] = p
			paths = append(paths, p.path)
		}
	}
	if len(paths) == 0 {
		return nil
	}
	built, err := req.list([]string{"-export", "-json=ImportPath,Export,Error"}, paths)
	for _, b := range built {
		p := missing[b.ImportPath]
		if p == nil {
			continue
		}
		p.Export = b.Export
		if !p.Standard {
			p.Error = b.Error
		} else if err := b.problem(); err != nil {
			p.err = libraryFault{p.path, err}
		} else if data, err := os.ReadFile(b.Export); err == nil {
			store(filepath.Join(req.Cache, url.QueryEscape(p.path)), data)
		}
	}
	return err
}

// compilerMessage is what the compiler says of a package that go/types refused, or "" if it says nothing.
func (req *request) compilerMessage(r *root) string {
	patterns := []string{r.Path}
	if r.Path == "command-line-arguments" {
		patterns = req.Patterns
	}
	flags := []string{"-export", "-deps", "-json=ImportPath,Export,Error"}
	if req.Tests {
		flags = append(flags, "-test")
	}
	packages, _ := req.list(flags, patterns)
	for _, p := range packages {
		if err := p.problem(); err != nil {
			return err.Error()
		}
	}
	return ""
}

//go:build go1.26

package testing

const parallelConflict = "testing: test using t.Setenv, t.Chdir, or cryptotest.SetGlobalRandom can not use t.Parallel"

// ArtifactDir is as without -artifacts: a temporary directory, the same for each call.
func (c *common) ArtifactDir() string {
	r := c.more()
	if r.artifacts == "" {
		r.artifacts = c.TempDir()
	}
	return r.artifacts
}

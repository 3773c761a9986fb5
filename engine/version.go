package engine

import "runtime/debug"

// version is set by the linker in release builds.
var version string

// Version identifies the build: a release, else what the Go tool recorded, else "dev".
func Version() string {
	const module = "github.com/runoff/runoff"
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, m := range append(info.Deps, &info.Main) {
			if m.Path == module && m.Version != "" && m.Version != "(devel)" {
				return m.Version
			}
		}
	}
	return "dev"
}

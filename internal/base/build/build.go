// Package build says which program this is.
package build

import "runtime/debug"

// Version is the release of Wayfield.
const Version = "0.1.0"

// Revision returns the commit that the program was built from, or "" if the build did not record one.
func Revision() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return ""
	}
	var commit, changes string
	for _, setting := range info.Settings {
		if setting.Key == "vcs.revision" {
			commit = setting.Value
		} else if setting.Key == "vcs.modified" && setting.Value == "true" {
			changes = "+changes"
		}
	}
	return commit + changes
}

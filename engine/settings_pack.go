package engine

// packOptions are the settings of the quarterly pack, parsed.
type packOptions struct{}

var packSettings []setting

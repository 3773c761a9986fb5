// Package bornhuetter holds the methods that spread a prior ultimate over a pattern.
package bornhuetter

import "github.com/runoff/runoff/engine/internal/model"

// Methods are this package's entries in the list of methods.
var Methods []model.Method

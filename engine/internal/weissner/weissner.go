// Package weissner fits a reporting delay under right truncation.
package weissner

import "github.com/runoff/runoff/engine/internal/model"

// Methods are this package's entries in the list of methods.
var Methods []model.Method

// Package bootstrap is England and Verrall's over-dispersed Poisson bootstrap.
package bootstrap

import "github.com/runoff/runoff/engine/internal/model"

// Methods are this package's entries in the list of methods.
var Methods []model.Method

// Package poisson is Gerthofer's truncated Poisson model of the reporting lag.
package poisson

import "github.com/runoff/runoff/engine/internal/model"

// Methods are this package's entries in the list of methods.
var Methods []model.Method

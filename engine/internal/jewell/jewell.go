// Package jewell is Jewell's Bayesian prediction of the unreported count.
package jewell

import "github.com/runoff/runoff/engine/internal/model"

// Methods are this package's entries in the list of methods.
var Methods []model.Method

// Package micro holds Souza and Veiga's claim-level models.
package micro

import "github.com/runoff/runoff/engine/internal/model"

// Methods are this package's entries in the list of methods.
var Methods []model.Method

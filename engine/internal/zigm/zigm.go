// Package zigm holds Atatalab and Payandeh's zero-inflated gamma mixture models.
package zigm

import "github.com/runoff/runoff/engine/internal/model"

// Methods are this package's entries in the list of methods.
var Methods []model.Method

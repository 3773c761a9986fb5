// Package clark fits Clark's growth curves.
package clark

import "github.com/runoff/runoff/engine/internal/model"

// Methods are this package's entries in the list of methods.
var Methods []model.Method

package blend

const (
	leastShare = 0.02
	leastBase  = 0.001
)

var P = map[string]float64{
	"young": 1, "nfade": .5, "nu": 1, "doubt": .5, "perr": 1, "kappa": 2, "kpow": 1, "fade": .5, "ifade": .3,
	"novol": .2, "smem": .8, "huber": 3, "credit": 1, "exshare": .1, "tmem": .9,
	"fast": .7, "searly": 0, "catch": .5, "mem": .7, "lmemM": .8, "lmem": .8, "lmemN": .6, "tdoubt": 10, "tdoubtN": 2,
	"trickle": .002, "icl": 0, "unrep": 1, "allow": .08, "pfade": .7, "cfade": .7,
	"dates": 36, "minor": 4, "cl": .3, "clN": .6, "gpow": .5, "wfast": .5, "wseas": .5, "winc": .33, "wrun": .33, "wrunI": .4,
	"near": 2, "dens": 0, "robust": .3, "robust2": 0, "emem": .97, "ridge": 30,
}

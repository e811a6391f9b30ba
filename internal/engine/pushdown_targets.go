package engine

func pushdownTargets() []target { return nil }

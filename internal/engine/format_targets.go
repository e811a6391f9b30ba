package engine

func formatTargets() []target { return nil }

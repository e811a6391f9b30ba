package engine

func attributeTargets() []target { return nil }

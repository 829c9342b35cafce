"""What a target is tried on: cases, the families that build them, neighbours and shrinking."""

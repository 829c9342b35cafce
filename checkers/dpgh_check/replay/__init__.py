"""The record-and-replay audit of algorithms written on the noise source."""

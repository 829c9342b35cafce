"""The values that users hold: named graphs, trees and exact numbers."""

//! Text: character cells to pixels.

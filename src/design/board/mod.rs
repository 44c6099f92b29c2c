//! Boards, described as data.

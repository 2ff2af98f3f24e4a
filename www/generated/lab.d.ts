// Generated from the Rust source by scripts/generate.


//! Runs the engine on native threads, by the clock.

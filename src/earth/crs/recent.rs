//! The last few results of a slow function.

use std::sync::Mutex;

const KEPT: usize = 32;

/// It never waits for its lock, which a `fork` may have left taken.
pub(super) struct Recent<K, V>(Mutex<Vec<(K, V)>>);

impl<K: PartialEq, V: Clone> Recent<K, V> {
    pub const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    pub fn get<E>(&self, key: K, make: impl FnOnce() -> Result<V, E>) -> Result<V, E> {
        let known = self
            .0
            .try_lock()
            .ok()
            .and_then(|all| Some(all.iter().find(|entry| entry.0 == key)?.1.clone()));
        if let Some(value) = known {
            return Ok(value);
        }
        let value = make()?;
        if let Ok(mut all) = self.0.try_lock() {
            all.truncate(KEPT - 1);
            all.insert(0, (key, value.clone()));
        }
        Ok(value)
    }
}

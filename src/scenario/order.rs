//! Sorting by a number.
//!
//! Each type that the standard library sorts adds some 8 kB to the WebAssembly, which every embed
//! downloads. So what is not hot is sorted here, as one type.

/// The `items` in rising order of their `key`. Equal ones keep their order.
pub(crate) fn sorted_by<T>(items: impl IntoIterator<Item = T>, key: impl Fn(&T) -> f64) -> Vec<T> {
    let mut items: Vec<_> = items.into_iter().map(Some).collect();
    let mut keys: Vec<_> = items.iter().flatten().map(key).zip(0..).collect();
    sort(&mut keys);
    keys.into_iter()
        .filter_map(|(_, place)| items[place].take())
        .collect()
}

#[inline(never)]
fn sort(keys: &mut [(f64, usize)]) {
    keys.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
}

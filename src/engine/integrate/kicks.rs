//! The normal numbers of a noisy step and of the one before it, in the order of the slots.

use crate::engine::{
    draws::{Depths, Keys, Purpose},
    forces::Vector,
    lanes::LANES,
    noise::Noise,
};

#[derive(Clone, Default)]
pub struct Kicks<const W: usize> {
    keys: Vec<Keys>,
    /// The older, then the newer.
    lists: [Vec<[Vector<W>; LANES]>; 2],
    /// The number of the newer, if they are in the present order.
    drawn: Option<u64>,
    depths: Depths,
}

impl<const W: usize> Kicks<W> {
    /// Takes on the order of these `ids`.
    pub fn reorder(&mut self, noise: &Noise, ids: impl ExactSizeIterator<Item = u32>) {
        noise.draws.write_keys(ids, &mut self.keys);
        (self.drawn, self.depths.drawn) = (None, None);
    }

    /// Those of the last kick that was drawn.
    pub fn newest(&self) -> &[Vector<W>] {
        self.lists[1].as_flattened()
    }

    /// The way in which each cell strays from its chord, during the kick of this `number`.
    pub fn bridges(&self, noise: &Noise, number: u64) -> Vec<Vector<W>> {
        let mut pairs = Vec::new();
        (noise.draws).normals(
            Purpose::BRIDGE,
            number,
            &self.keys,
            &mut Depths::default(),
            &mut pairs,
        );
        pairs.into_flattened()
    }

    /// The coordinates of the kick before this `number`, and of that kick.
    pub fn draw(&mut self, noise: &Noise, number: u64) -> [&[f32]; 2] {
        let [older, newer] = &mut self.lists;
        if self.drawn == Some(number - 1) {
            std::mem::swap(older, newer);
        } else if self.drawn != Some(number) {
            (noise.draws).normals(
                Purpose::KICK,
                number - 1,
                &self.keys,
                &mut self.depths,
                older,
            );
            if number == 1 {
                let values = older.as_flattened_mut().as_flattened_mut();
                values
                    .iter_mut()
                    .for_each(|value| *value *= noise.first_weight);
            }
        }
        if self.drawn.replace(number) != Some(number) {
            (noise.draws).normals(Purpose::KICK, number, &self.keys, &mut self.depths, newer);
        }
        [older, newer].map(|list| list.as_flattened().as_flattened())
    }
}

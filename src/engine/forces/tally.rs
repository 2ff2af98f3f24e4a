//! Sums over pairs, of which both cells get a share, without adding across SIMD lanes per pair.

use std::ops::Range;

use wide::f32x4;

use super::neighbours::LANES;

/// Two sums, `a` and `b`, for every cell. All are zero between passes over the clusters.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    /// For the cluster in hand, with a cell in each lane.
    own: [f32x4; 2],
    /// What each slot got as a partner, summed halfway: `[a0 + a2, b0 + b2, a1 + a3, b1 + b3]`.
    partners: Vec<f32x4>,
}

/// What four pairs add: `own` to the lanes of the cluster, and all of `theirs` to one partner.
pub struct Share {
    pub slot: usize,
    pub own: [f32x4; 2],
    pub theirs: [f32x4; 2],
}

impl Share {
    #[inline(always)]
    pub fn equal(slot: usize, own: [f32x4; 2]) -> Self {
        Self {
            slot,
            own,
            theirs: own,
        }
    }
}

impl Tally {
    pub fn reserve(&mut self, slots: usize) {
        self.partners.resize(slots, f32x4::ZERO);
    }

    #[inline(always)]
    pub fn add(&mut self, shares: impl IntoIterator<Item = Share>) {
        // As locals, the sums stay in registers.
        let (mut sums, partners) = (self.own, &mut self.partners[..]);
        for Share {
            slot,
            own,
            theirs: [a, b],
        } in shares
        {
            sums = [sums[0] + own[0], sums[1] + own[1]];
            partners[slot] += a.interleave_low(b) + a.interleave_high(b);
        }
        self.own = sums;
    }

    /// Takes out the sums of the cluster in `slots`: what its cells got as partners, plus `sign`
    /// times their own. Lanes past its end are zero.
    #[inline(always)]
    pub fn finish(&mut self, slots: Range<usize>, sign: f32) -> [f32x4; 2] {
        let sums = &mut self.partners[slots];
        let cells: [f32x4; LANES] =
            std::array::from_fn(|lane| sums.get_mut(lane).map(std::mem::take).unwrap_or_default());
        let ([a, b, more_a, more_b], own) =
            (f32x4::transpose(cells), std::mem::take(&mut self.own));
        [a + more_a + own[0] * sign, b + more_b + own[1] * sign]
    }
}

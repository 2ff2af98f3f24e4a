//! Sums over pairs, of which both cells get a share, without adding across SIMD lanes per pair.

use std::ops::Range;

use wide::f32x4;

use super::neighbours::LANES;
use crate::engine::{SPACE, each};

/// Three numbers for each of four lanes. In a plane the third is never read.
pub type Triple = [f32x4; 3];

/// The sums `a` and `b` for every cell, and in space also `c`. All are zero between passes over the clusters.
#[derive(Clone, Default)]
pub struct Tally<const W: usize> {
    /// For the cluster in hand, with a cell in each lane.
    own: Triple,
    /// What each slot got as a partner, summed halfway: `[a0 + a2, b0 + b2, a1 + a3, b1 + b3]`. In space the four
    /// lanes of `c` follow each.
    partners: Vec<f32x4>,
}

/// What four pairs add: `own` to the lanes of the cluster, and all of `theirs` to one partner.
pub struct Share {
    pub slot: usize,
    pub own: Triple,
    pub theirs: Triple,
}

impl Share {
    #[inline(always)]
    pub fn equal(slot: usize, own: Triple) -> Self {
        Self {
            slot,
            own,
            theirs: own,
        }
    }
}

impl<const W: usize> Tally<W> {
    pub fn reserve(&mut self, slots: usize) {
        self.partners.resize(slots * W / 2, f32x4::ZERO);
    }

    #[inline(always)]
    pub fn add(&mut self, shares: impl IntoIterator<Item = Share>) {
        // As locals, the sums stay in registers.
        let (mut sums, partners) = (self.own, &mut self.partners[..]);
        for Share {
            slot,
            own,
            theirs: [a, b, c],
        } in shares
        {
            (sums[0], sums[1]) = (sums[0] + own[0], sums[1] + own[1]);
            let halfway = a.interleave_low(b) + a.interleave_high(b);
            if W == SPACE {
                sums[2] += own[2];
                let [first, second] = &mut partners.as_chunks_mut().0[slot];
                (*first, *second) = (*first + halfway, *second + c);
            } else {
                partners[slot] += halfway;
            }
        }
        self.own = sums;
    }

    /// Takes out the sums of the cluster in `slots`: what its cells got as partners, plus `sign`
    /// times their own. Lanes past its end are zero.
    #[inline(always)]
    pub fn finish(&mut self, slots: Range<usize>, sign: f32) -> Triple {
        let sums = &mut self.partners[slots.start * W / 2..slots.end * W / 2];
        let mut take = |part: usize| {
            let lane = |lane: usize| {
                sums.get_mut(lane * W / 2 + part)
                    .map(std::mem::take)
                    .unwrap_or_default()
            };
            f32x4::transpose(each::<_, LANES>(lane))
        };
        let ([a, b, more_a, more_b], own) = (take(0), std::mem::take(&mut self.own));
        let c = if W == SPACE {
            take(1)
        } else {
            [f32x4::ZERO; LANES]
        };
        [
            a + more_a + own[0] * sign,
            b + more_b + own[1] * sign,
            (c[0] + c[1]) + (c[2] + c[3]) + own[2] * sign,
        ]
    }
}

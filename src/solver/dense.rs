//! The serial scheme in SIMD lanes, for short undated problems with only links and capacities.
//!
//! Free units are a byte per period and resource. One step tests 64 periods of four resources and
//! gives a bit mask, in which a few shifts find the first run that is long enough.

use super::Problem;
use crate::model::*;
use wide::{i8x16, u8x16};

const LANES: usize = 16;
/// Resources are handled this many at a time.
const BANK: usize = 4;
/// Blocks of periods in one mask.
const WINDOW: usize = 4;
const MOST_PERIODS: i64 = 1 << 15;
const MOST_RESOURCES: usize = 64;

/// Sixteen periods of one bank of resources.
type Block = [u8x16; BANK];

#[derive(Clone, Copy)]
struct BankDemand {
    /// Where the bank's blocks begin.
    offset: usize,
    /// The same in every lane.
    units: Block,
}

pub struct Dense {
    durations: IdVec<TaskId, u32>,
    releases: IdVec<TaskId, i32>,
    /// Each link as the least time from start to start.
    successors: Grouped<TaskId, (TaskId, i32)>,
    demands: Grouped<TaskId, BankDemand>,
    capacities: Vec<Block>,
    blocks_per_bank: usize,
    free: Vec<Block>,
    /// The blocks of each bank that the last pass changed.
    blocks_used: usize,
    starts: IdVec<TaskId, i32>,
}

impl Dense {
    /// `None` if the problem needs the general pass.
    pub fn new(problem: &Problem) -> Option<Self> {
        let (project, timing) = (problem.project, &problem.timing);
        let is_byte = |units: f64| units.fract() == 0.0 && units <= 255.0;
        let is_plain = !project.timescale.is_dated()
            && problem.pins.is_empty()
            && problem.layout.is_none()
            && project.resources.len() <= MOST_RESOURCES
            && project.resources.iter().all(|resource| !resource.travels() && is_byte(resource.capacity))
            && project.tasks.iter().flat_map(Task::held).all(|need| is_byte(need.units));
        let horizon = project.tasks.iter().map(|task| task.duration.0).sum::<i64>()
            + project.links.iter().map(|link| link.lag.0.abs()).sum::<i64>()
            + project.tasks.ids().map(|task| timing.release(task).0).max()?;
        if !is_plain || horizon > MOST_PERIODS {
            return None;
        }

        let blocks_per_bank = horizon as usize / LANES + 2 * WINDOW;
        let banks = |units: &[u8]| -> Vec<Block> {
            units
                .chunks(BANK)
                .map(|bank| std::array::from_fn(|at| u8x16::splat(bank.get(at).copied().unwrap_or(0))))
                .collect()
        };
        let mut demands = Grouped::default();
        for task in project.tasks.iter() {
            let mut units = vec![0; project.resources.len()];
            task.held().iter().for_each(|need| units[need.resource.index()] = need.units as u8);
            let needed = banks(&units).into_iter().enumerate().filter(|(_, units)| *units != [u8x16::ZERO; BANK]);
            demands.push_group(needed.map(|(bank, units)| BankDemand { offset: bank * blocks_per_bank, units }));
        }
        let successor = |link: &Link| {
            let offset = timing.first_start_by_link(link, timing.job(link.from).span(WorkTime::ZERO));
            (link.from, (link.to, offset.0 as i32))
        };
        let capacities = banks(&project.resources.map(|resource| resource.capacity as u8));
        Some(Self {
            durations: project.tasks.map(|task| task.duration.0 as u32),
            releases: project.tasks.ids().map(|task| timing.release(task).0 as i32).collect(),
            successors: Grouped::new(project.tasks.len(), project.links.iter().map(successor)),
            demands,
            free: capacities.iter().flat_map(|&bank| std::iter::repeat_n(bank, blocks_per_bank)).collect(),
            capacities,
            blocks_per_bank,
            blocks_used: 0,
            starts: IdVec::filled(project.tasks.len(), 0),
        })
    }

    /// The start of each task when they are placed in this order, which must respect the links.
    pub fn decode(&mut self, order: &[TaskId]) -> &IdVec<TaskId, i32> {
        for (bank, &capacity) in self.free.chunks_mut(self.blocks_per_bank).zip(&self.capacities) {
            bank[..self.blocks_used].fill(capacity);
        }
        self.starts.copy_from_slice(&self.releases);
        let mut finish = 0;
        for &task in order {
            let (demands, duration) = (&self.demands[task], self.durations[task] as usize);
            let mut start = self.starts[task] as usize;
            if !demands.is_empty() {
                start = earliest(&self.free, demands, start, duration);
                take(&mut self.free, demands, start, duration);
                finish = finish.max(start + duration);
            }
            self.starts[task] = start as i32;
            for &(successor, offset) in &self.successors[task] {
                self.starts[successor] = self.starts[successor].max(start as i32 + offset);
            }
        }
        self.blocks_used = finish.div_ceil(LANES);
        &self.starts
    }
}

/// Bit `i` says whether the demand fits in period `from + i`. The first 49 bits are always told;
/// those past the window are 0.
#[inline(always)]
fn fitting_periods(free: &[Block], demands: &[BankDemand], from: usize) -> u64 {
    let mut fits = u64::MAX;
    for demand in demands {
        let mut mask = 0;
        for (index, block) in free[demand.offset + from / LANES..][..WINDOW].iter().enumerate() {
            let shortfall = (0..BANK).fold(u8x16::ZERO, |any, at| any | demand.units[at].saturating_sub(block[at]));
            mask |= u64::from(shortfall.simd_eq(u8x16::ZERO).to_bitmask()) << (index * LANES);
        }
        fits &= mask;
    }
    fits >> (from % LANES)
}

#[inline(always)]
fn earliest(free: &[Block], demands: &[BankDemand], mut from: usize, duration: usize) -> usize {
    const STRIDE: usize = (WINDOW - 1) * LANES;
    let head = duration.min(LANES);
    loop {
        let mut runs = fitting_periods(free, demands, from);
        for known in [1, 2, 4, 8] {
            runs &= runs >> head.saturating_sub(known).min(known);
        }
        if runs == 0 {
            from = from / LANES * LANES + STRIDE;
            continue;
        }
        from += runs.trailing_zeros() as usize;
        let mut tail = (from + head..from + duration).step_by(STRIDE);
        let blocked = tail.find_map(|period| {
            let run = fitting_periods(free, demands, period).trailing_ones() as usize;
            (run < STRIDE && period + run < from + duration).then_some(period + run)
        });
        match blocked {
            Some(period) => from = period + 1,
            None => return from,
        }
    }
}

#[inline(always)]
fn take(free: &mut [Block], demands: &[BankDemand], start: usize, duration: usize) {
    let lanes = i8x16::from_array([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);
    let before = |period: usize, block: usize| {
        lanes.simd_lt(i8x16::splat(period.saturating_sub(block * LANES).min(LANES) as i8))
    };
    // Blocks go in pairs, so that short tasks take the same branches wherever they fall.
    for pair in (start / LANES..=(start + duration - 1) / LANES).step_by(2) {
        let running = [pair, pair + 1]
            .map(|block| bytemuck::cast::<_, u8x16>(before(start + duration, block) ^ before(start, block)));
        for demand in demands {
            for (block, running) in free[demand.offset + pair..][..2].iter_mut().zip(running) {
                (0..BANK).for_each(|at| block[at] -= demand.units[at] & running);
            }
        }
    }
}

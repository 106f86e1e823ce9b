//! The serial scheme in SIMD lanes, for short undated problems with only links and capacities.
//!
//! Free units are a byte per period and resource. One step tests 64 periods of four resources and
//! gives a bit mask, in which a few shifts find the first run that is long enough.

use crate::problem::Problem;
use instance::{Feature, TaskTimes};
use model::*;
use wide::u8x16;

/// The features that this scheme supports. Deadlines hold no task back, so they change nothing in a pass.
const SUPPORTS: &[Feature] = &[Feature::NotBefore, Feature::Deadlines, Feature::Depots];

const LANES: usize = 16;
/// Resources are handled this many at a time.
const BANK: usize = 4;
/// One bit mask covers this many blocks of periods.
const WINDOW: usize = 4;
const INLINE_FOLLOWERS: usize = 3;
const MOST_PERIODS: i64 = 1 << 15;
const MOST_RESOURCES: usize = 64;

/// Sixteen periods of one bank of resources.
type Block = [u8x16; BANK];

#[derive(Clone, Copy)]
struct BankDemand {
    /// The index in `Dense::free` of the bank's first block.
    offset: u32,
    units: [u8; BANK],
}

/// A successor, and the least time from start to start.
type Follower = (TaskId, i32);

/// All that a usual task needs, in one cache line and with no loop of varying length.
struct DenseTask {
    duration: u32,
    /// The task's demand, if it needs just one bank and lasts no longer than a block.
    short_demand: Option<BankDemand>,
    /// The first few successors. Unused entries name the task itself.
    followers: [Follower; INLINE_FOLLOWERS],
    has_more_followers: bool,
}

pub struct Dense {
    entries: IdVec<TaskId, DenseTask>,
    releases: IdVec<TaskId, i32>,
    followers: Grouped<TaskId, Follower>,
    demands: Grouped<TaskId, BankDemand>,
    capacities: Vec<Block>,
    blocks_per_bank: usize,
    free: Vec<Block>,
    /// The number of blocks of each bank that the last pass changed.
    blocks_used: usize,
    starts: IdVec<TaskId, i32>,
}

impl Dense {
    /// Returns `None` if the problem needs the general pass.
    pub fn new(problem: &Problem) -> Option<Self> {
        let timing = &*problem.timing;
        let is_byte = |units: f64| units.fract() == 0.0 && units <= 255.0;
        let is_supported = problem.features.are_all_in(SUPPORTS)
            && problem.resources.len() <= MOST_RESOURCES
            && problem.resources.iter().all(|resource| is_byte(resource.capacity))
            && problem.needs.items().iter().all(|need| is_byte(need.units));
        if !is_supported {
            return None;
        }
        let horizon = horizon(problem).filter(|&horizon| horizon <= MOST_PERIODS)?;

        let blocks_per_bank = horizon as usize / LANES + 2 * WINDOW;
        let banks = |units: &[u8]| -> Vec<[u8; BANK]> {
            units.chunks(BANK).map(|bank| std::array::from_fn(|at| bank.get(at).copied().unwrap_or(0))).collect()
        };
        let demands_of = |task: TaskId| {
            let mut units = vec![0; problem.resources.len()];
            problem.needs[task].iter().for_each(|need| units[need.resource.index()] = need.units as u8);
            let needed = banks(&units).into_iter().enumerate().filter(|(_, units)| *units != [0; BANK]);
            needed.map(|(bank, units)| BankDemand { offset: (bank * blocks_per_bank) as u32, units })
        };
        let demands: Grouped<TaskId, BankDemand> = timing.tasks.ids().map(demands_of).collect();
        let follower = |link: &Link| {
            let offset = timing.first_start_by_link(link, timing.job(link.from).span(WorkTime::ZERO));
            (link.from, (link.to, offset.0.max(-horizon) as i32))
        };
        let followers = Grouped::new(timing.tasks.len(), timing.links.iter().map(follower));
        let entry = |(id, task): (TaskId, &TaskTimes)| DenseTask {
            duration: task.duration.0 as u32,
            short_demand: match demands[id] {
                [demand] if task.duration.0 <= LANES as i64 => Some(demand),
                _ => None,
            },
            followers: std::array::from_fn(|at| followers[id].get(at).copied().unwrap_or((id, 0))),
            has_more_followers: followers[id].len() > INLINE_FOLLOWERS,
        };
        let capacities = banks(&problem.resources.map(|resource| resource.capacity as u8));
        let capacities: Vec<Block> = capacities.into_iter().map(|bank| bank.map(u8x16::splat)).collect();
        Some(Self {
            entries: timing.tasks.entries().map(entry).collect(),
            releases: timing.tasks.ids().map(|task| timing.release(task).0 as i32).collect(),
            followers,
            demands,
            free: capacities.iter().flat_map(|&bank| std::iter::repeat_n(bank, blocks_per_bank)).collect(),
            capacities,
            blocks_per_bank,
            blocks_used: 0,
            starts: IdVec::filled(timing.tasks.len(), 0),
        })
    }

    /// The start of each task when they are placed in this order, which must respect the links.
    pub fn decode(&mut self, order: &[TaskId]) -> &IdVec<TaskId, i32> {
        for (bank, &capacity) in self.free.chunks_mut(self.blocks_per_bank).zip(&self.capacities) {
            bank[..self.blocks_used].fill(capacity);
        }
        self.starts.copy_from_slice(&self.releases);
        let free = &mut self.free[..];
        let starts = &mut *self.starts;
        let mut finish = 0;
        for &task in order {
            let entry = &self.entries[task];
            let ready = starts[task.index()] as usize;
            let duration = entry.duration as usize;
            let start = match entry.short_demand {
                // This calls the same function as below, but it is inlined for one bank and a short duration.
                Some(demand) => place(free, &[demand], ready, duration.min(LANES)),
                None if self.demands[task].is_empty() => ready,
                None => place(free, &self.demands[task], ready, duration),
            };
            finish = finish.max(start + duration);
            starts[task.index()] = start as i32;
            let mut hold = |&(follower, offset): &Follower| {
                starts[follower.index()] = starts[follower.index()].max(start as i32 + offset);
            };
            entry.followers.iter().for_each(&mut hold);
            if entry.has_more_followers {
                self.followers[task][INLINE_FOLLOWERS..].iter().for_each(hold);
            }
        }
        self.blocks_used = finish.div_ceil(LANES);
        &self.starts
    }
}

/// An upper bound on the makespan: no pass ends later than if every task ran alone, after its longest lag. Lags from
/// tasks that never wait run side by side.
fn horizon(problem: &Problem) -> Option<i64> {
    let timing = &*problem.timing;
    let never_waits = |task: TaskId| timing.network.incoming[task].is_empty() && problem.needs[task].is_empty();
    let longest_lag = |task: TaskId, is_early: bool| {
        let links = timing.network.incoming[task].iter().map(|&link| &timing.links[link]);
        links.filter(|link| never_waits(link.from) == is_early).map(|link| link.lag.0).fold(0, i64::max)
    };
    let in_turn = timing.tasks.entries().map(|(id, task)| task.duration.0 + longest_lag(id, false));
    let releases = timing.tasks.ids().map(|task| timing.release(task).0).max()?;
    Some(in_turn.sum::<i64>() + releases + timing.tasks.ids().map(|task| longest_lag(task, true)).max()?)
}

#[inline(always)]
fn place(free: &mut [Block], demands: &[BankDemand], ready: usize, duration: usize) -> usize {
    let start = earliest(free, demands, ready, duration);
    take(free, demands, start, duration);
    start
}

/// Bit `i` of the result says whether the demand fits in period `from + i`. At least the first 49 bits are valid, and
/// those past the window are 0.
#[inline(always)]
fn fitting_periods(free: &[Block], demands: &[BankDemand], from: usize) -> u64 {
    let mut fits = u64::MAX;
    for demand in demands {
        let mut mask = 0;
        for (index, block) in free[demand.offset as usize + from / LANES..][..WINDOW].iter().enumerate() {
            let shortfall =
                (0..BANK).fold(u8x16::ZERO, |any, at| any | u8x16::splat(demand.units[at]).saturating_sub(block[at]));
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
        if duration == head {
            return from;
        }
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
    // Blocks go in pairs, so that short tasks take the same branches wherever they fall.
    let mut pair = start / LANES;
    while pair * LANES < start + duration {
        let (begun, ended) =
            (lanes_before(start.saturating_sub(pair * LANES)), lanes_before(start + duration - pair * LANES));
        let running = [ended[0] ^ begun[0], ended[1] ^ begun[1]];
        for demand in demands {
            for (block, running) in free[demand.offset as usize + pair..][..2].iter_mut().zip(running) {
                (0..BANK).for_each(|at| block[at] -= u8x16::splat(demand.units[at]) & running);
            }
        }
        pair += 2;
    }
}

/// A pair of blocks with the first `count` lanes set.
#[inline(always)]
fn lanes_before(count: usize) -> [u8x16; 2] {
    static SET_THEN_CLEAR: [[u8; 2 * LANES]; 2] = [[0xff; 2 * LANES], [0; 2 * LANES]];
    bytemuck::pod_read_unaligned(&SET_THEN_CLEAR.as_flattened()[(2 * LANES).saturating_sub(count)..][..2 * LANES])
}

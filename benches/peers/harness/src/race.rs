//! Timing contestants against each other: checked first, interleaved, on buffers that move.

use crate::{Contestant, Job, Speeds};
use std::time::{Duration, Instant};

const SAMPLE: Duration = Duration::from_micros(200);
/// A call that takes this long gains nothing from a warm cache.
const COLD: Duration = Duration::from_millis(20);
/// Buffers start within this many bytes, at a multiple of `ALIGNMENT` as an allocator's do.
pub(crate) const PAGE: usize = 4096;
const ALIGNMENT: usize = 16;
const CACHE_LINE: usize = 64;

/// A race goes on past its fewest rounds while it has taken less than its budget.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    fewest_rounds: usize,
    budget: Duration,
}

impl Effort {
    pub const FULL: Self = Self { fewest_rounds: 9, budget: Duration::from_millis(220) };
    pub const QUICK: Self = Self { fewest_rounds: 3, budget: Duration::from_millis(70) };
}

pub struct Race {
    jobs: Vec<Job>,
    contestants: Vec<Contestant>,
    offsets: [Option<usize>; 2],
}

impl Race {
    pub fn new(
        jobs: Vec<Job>,
        ours: Contestant,
        rivals: impl IntoIterator<Item = Contestant>,
    ) -> Self {
        Self { jobs, contestants: [ours].into_iter().chain(rivals).collect(), offsets: [None; 2] }
    }

    /// This race with the input and the output at these `offsets` in a cache line.
    pub fn at(self, offsets: [usize; 2]) -> Self {
        Self { offsets: offsets.map(Some), ..self }
    }

    /// Checks every contestant's output, and returns how much room the largest needs.
    fn check(&mut self, label: &str) -> usize {
        // Some peers want room beyond what they write.
        let space = |job: &Job| job.input.len().max(job.output.len()) + CACHE_LINE;
        let mut room_len = 0;
        for contestant in &mut self.contestants {
            let own_jobs = contestant.jobs.take();
            let jobs = own_jobs.as_deref().unwrap_or(&self.jobs);
            for job in jobs {
                let is_right =
                    contestant.output(&job.input, &mut vec![1; space(job)]) == job.output;
                assert!(is_right, "{label}: {} is wrong", contestant.name);
            }
            room_len = room_len.max(jobs.iter().map(space).sum());
            contestant.jobs = own_jobs;
        }
        room_len
    }

    /// Checks the contestants. Then gives `observe` each one's name, and a function that makes so
    /// many passes over its inputs. The buffers stay put, where `malloc` puts a large one.
    pub fn observe(mut self, label: &str, mut observe: impl FnMut(&str, &mut dyn FnMut(usize))) {
        let room_len = self.check(label);
        let (mut arena, mut room) = (vec![1; room_len + PAGE], vec![1; room_len + PAGE]);
        let start = |buffer: &[u8]| ALIGNMENT.wrapping_sub(buffer.as_ptr().addr()) % PAGE;
        let (input_start, output_start) = (start(&arena), start(&room));
        let room = &mut room[output_start..][..room_len];
        for mut contestant in self.contestants {
            let jobs = contestant.jobs.as_deref().unwrap_or(&self.jobs);
            let inputs = place(jobs, &mut arena[input_start..]);
            let name = contestant.name.clone();
            observe(&name, &mut |times| contestant.repeat(&inputs, room, times));
        }
    }

    /// The speeds of the contestants, in their order.
    pub(crate) fn run(mut self, label: &str, effort: Effort) -> Vec<Speeds> {
        let room_len = self.check(label);
        let Self { jobs, mut contestants, offsets } = self;
        let own_jobs: Vec<_> = contestants.iter_mut().map(|one| one.jobs.take()).collect();
        let jobs_of = |index: usize| own_jobs[index].as_deref().unwrap_or(&jobs);
        let mut order: Vec<usize> = (0..contestants.len()).collect();
        let (mut arena, mut room) = (vec![1; room_len + PAGE], vec![1; room_len + PAGE]);

        let text_len = jobs.iter().map(|job| job.text_len as f64).sum::<f64>() / jobs.len() as f64;
        let unmeasured =
            |one: &Contestant| Speeds { name: one.name.clone(), rounds: Vec::new(), text_len };
        let mut speeds: Vec<Speeds> = contestants.iter().map(unmeasured).collect();
        let mut samples = vec![Sample::default(); contestants.len()];
        let mut random = fastrand::Rng::with_seed(64);
        let (begun, mut rounds) = (Instant::now(), 0);
        while rounds < effort.fewest_rounds || begun.elapsed() < effort.budget {
            let input_start = start_in(&arena, offsets[0], &mut random);
            let output_start = start_in(&room, offsets[1], &mut random);
            let room = &mut room[output_start..][..room_len];
            random.shuffle(&mut order);
            for &index in &order {
                let inputs = place(jobs_of(index), &mut arena[input_start..]);
                let nanoseconds = samples[index].take(&mut |times| {
                    let start = Instant::now();
                    contestants[index].repeat(&inputs, room, times);
                    start.elapsed()
                });
                speeds[index].rounds.push(nanoseconds / inputs.len() as f64);
            }
            rounds += 1;
        }
        speeds
    }
}

/// How many passes over the inputs filled a contestant's last sample, and how long they took.
#[derive(Clone, Default)]
struct Sample {
    times: usize,
    elapsed: Duration,
}

impl Sample {
    /// The nanoseconds of one pass, where `time` makes so many.
    fn take(&mut self, time: &mut dyn FnMut(usize) -> Duration) -> f64 {
        self.times = self.times.max(1);
        if self.elapsed < COLD {
            time(self.times.div_ceil(8));
        }
        self.elapsed = time(self.times);
        while self.elapsed < SAMPLE {
            self.times *= if self.elapsed < SAMPLE / 16 { 8 } else { 2 };
            self.elapsed = time(self.times);
        }
        self.elapsed.as_nanos() as f64 / self.times as f64
    }
}

/// Lays the inputs of `jobs` side by side, each aligned like the first.
fn place<'a>(jobs: &[Job], mut arena: &'a mut [u8]) -> Vec<&'a [u8]> {
    let place_one = |job: &Job| {
        let slot = arena.split_off_mut(..job.input.len().next_multiple_of(ALIGNMENT));
        let input = &mut slot.expect("the arena fits every input")[..job.input.len()];
        input.copy_from_slice(&job.input);
        &*input
    };
    jobs.iter().map(place_one).collect()
}

/// A start within the first page of `buffer`, at `offset` in a cache line if that is given.
fn start_in(buffer: &[u8], offset: Option<usize>, random: &mut fastrand::Rng) -> usize {
    let offset = offset.unwrap_or_else(|| random.usize(..CACHE_LINE / ALIGNMENT) * ALIGNMENT);
    let line = random.usize(..PAGE / CACHE_LINE) * CACHE_LINE;
    line + offset.wrapping_sub(buffer.as_ptr().addr()) % CACHE_LINE
}

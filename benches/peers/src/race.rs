//! Timing contestants against each other: checked first, interleaved, on buffers that move.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// A race goes on past the fewest rounds, up to the most, while it has taken less than `BUDGET`.
const FEWEST_ROUNDS: usize = 21;
const MOST_ROUNDS: usize = 101;
const BUDGET: Duration = Duration::from_secs(3);
const SAMPLE: Duration = Duration::from_micros(700);
/// Buffers start anywhere within this many bytes.
const PAGE: usize = 4096;
const CACHE_LINE: usize = 64;

/// What to convert, and what must come out.
#[derive(Clone)]
pub struct Job {
    pub input: Vec<u8>,
    pub output: Vec<u8>,
}

type Repeat = dyn Fn(&[&[u8]], &mut [u8], usize);
type Once = dyn Fn(&[u8], &mut [u8]) -> Vec<u8>;

pub struct Contestant {
    pub name: String,
    /// Each contestant has its own loop, so that its call can be inlined as in a user's program.
    repeat: Box<Repeat>,
    once: Box<Once>,
    /// Its own jobs, where it does other work than the rest, on as much text.
    jobs: Option<Vec<Job>>,
}

impl Contestant {
    /// `call` fills the start of a slice, and returns how much.
    pub fn new(name: &str, call: impl Fn(&[u8], &mut [u8]) -> usize + Clone + 'static) -> Self {
        let checked = call.clone();
        Self {
            name: name.into(),
            repeat: Box::new(move |inputs, room, times| {
                for _ in 0..times {
                    for &input in inputs {
                        black_box(call(black_box(input), black_box(&mut *room)));
                    }
                }
            }),
            once: Box::new(move |input, room| {
                let len = checked(input, room);
                room[..len].to_vec()
            }),
            jobs: None,
        }
    }

    /// `call` returns a new `String` or `Vec`. Freeing it is timed too.
    pub fn allocating<T: Into<Vec<u8>>>(
        name: &str,
        call: impl Fn(&[u8]) -> T + Clone + 'static,
    ) -> Self {
        let checked = call.clone();
        Self {
            once: Box::new(move |input, _| checked(input).into()),
            ..Self::new(name, move |input, _| black_box(call(input)).into().len())
        }
    }

    pub fn on(self, jobs: Vec<Job>) -> Self {
        Self { jobs: Some(jobs), ..self }
    }
}

/// One contestant's speed in each round, in GB/s of text.
#[derive(Clone)]
pub struct Speeds {
    pub name: String,
    pub rounds: Vec<f64>,
}

impl Speeds {
    pub fn median(&self) -> f64 {
        quantile(&self.rounds, 0.5)
    }
}

pub fn quantile(values: &[f64], share: f64) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted[((sorted.len() - 1) as f64 * share).round() as usize]
}

/// Lays the inputs of `jobs` side by side from `start`.
fn place<'a>(jobs: &[Job], arena: &'a mut [u8], start: usize) -> Vec<&'a [u8]> {
    let mut rest = &mut arena[start..];
    let place_one = |job: &Job| {
        let slot = rest.split_off_mut(..job.input.len()).expect("the arena fits every input");
        slot.copy_from_slice(&job.input);
        &*slot
    };
    jobs.iter().map(place_one).collect()
}

/// A start within the first page of `buffer`, at `offset` in a cache line if that is given.
fn start_in(buffer: &[u8], offset: Option<usize>, random: &mut fastrand::Rng) -> usize {
    let start = random.usize(..PAGE);
    let Some(offset) = offset else { return start };
    start - start % CACHE_LINE + offset.wrapping_sub(buffer.as_ptr().addr()) % CACHE_LINE
}

/// The speeds of `contestants`, in their order, with the buffers at any alignment.
pub fn race(jobs: &[Job], contestants: &[Contestant]) -> Vec<Speeds> {
    race_at([None; 2], jobs, contestants)
}

/// `race`, with the input and the output at these `offsets` in a cache line.
pub fn race_at(
    offsets: [Option<usize>; 2],
    jobs: &[Job],
    contestants: &[Contestant],
) -> Vec<Speeds> {
    let jobs_of = |index: usize| contestants[index].jobs.as_deref().unwrap_or(jobs);
    let text_len = |job: &Job| job.input.len().max(job.output.len());
    let text_lens: Vec<usize> =
        (0..contestants.len()).map(|index| jobs_of(index).iter().map(text_len).sum()).collect();
    // Some peers want room beyond what they write.
    let room_len = text_lens.iter().max().map_or(0, |len| len + 64);
    let (mut arena, mut room) = (vec![1; room_len + PAGE], vec![1; room_len + PAGE]);

    for (index, contestant) in contestants.iter().enumerate() {
        for job in jobs_of(index) {
            room.fill(1);
            assert!(
                (contestant.once)(&job.input, &mut room) == job.output,
                "{} is wrong",
                contestant.name
            );
        }
    }

    let mut random = fastrand::Rng::with_seed(64);
    let mut order: Vec<usize> = (0..contestants.len()).collect();
    let mut speeds: Vec<Speeds> = contestants
        .iter()
        .map(|one| Speeds { name: one.name.clone(), rounds: Vec::new() })
        .collect();
    let begun = Instant::now();
    for round in 0..MOST_ROUNDS {
        if round >= FEWEST_ROUNDS && begun.elapsed() > BUDGET {
            break;
        }
        let input_start = start_in(&arena, offsets[0], &mut random);
        let output_start = start_in(&room, offsets[1], &mut random);
        let room = &mut room[output_start..][..room_len];
        random.shuffle(&mut order);
        for &index in &order {
            let inputs = place(jobs_of(index), &mut arena, input_start);
            let mut time = |times: usize| {
                let start = Instant::now();
                (contestants[index].repeat)(&inputs, room, times);
                start.elapsed()
            };
            // The first run only warms the caches. The later ones find how many calls fill a sample.
            time(1);
            let (mut times, mut elapsed) = (1, time(1));
            while elapsed < SAMPLE {
                times *= if elapsed < SAMPLE / 16 { 8 } else { 2 };
                elapsed = time(times);
            }
            speeds[index]
                .rounds
                .push((text_lens[index] * times) as f64 / elapsed.as_nanos() as f64);
        }
    }
    speeds
}

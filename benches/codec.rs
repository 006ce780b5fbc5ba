//! Each backend against memcpy, and typed against run-time alphabets. `benches/peers` has the rivals.

#![allow(missing_docs, reason = "criterion's macros declare public items")]

use any64::{Backend, Codec, Mime, Standard};
use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use std::{hint::black_box, time::Duration};

const SIZES: [usize; 5] = [32, 256, 8 << 10, 256 << 10, 4 << 20];

type Call<'a> = &'a dyn Fn(&[u8], &mut [u8]) -> usize;

/// Times an encoding and a decoding call on what `codec` makes of each size.
fn both_ways(criterion: &mut Criterion, name: &str, codec: &Codec, encode: Call, decode: Call) {
    for len in SIZES {
        let mut bytes = vec![0; len];
        fastrand::Rng::with_seed(1).fill(&mut bytes);
        let text = codec.encode(&bytes).into_bytes();
        let mut room = vec![0; text.len()];
        for (direction, call, src, expected) in
            [("encode", encode, &bytes, &text), ("decode", decode, &text, &bytes)]
        {
            let written = call(src, &mut room);
            assert_eq!(&room[..written], expected);
            let mut group = criterion.benchmark_group(direction);
            group.throughput(Throughput::Bytes(text.len() as u64));
            group.bench_function(BenchmarkId::new(name, len), |timer| {
                timer.iter(|| call(black_box(src), &mut room))
            });
        }
    }
}

fn valued(criterion: &mut Criterion, name: &str, codec: &Codec) {
    both_ways(
        criterion,
        name,
        codec,
        &|src, dst| codec.encode_slice(src, dst).unwrap(),
        &|src, dst| codec.decode_slice(src, dst).unwrap(),
    );
}

fn memcpy(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("memcpy");
    for len in SIZES {
        let text = any64::encode(vec![1; len]).into_bytes();
        let mut room = text.clone();
        group.throughput(Throughput::Bytes(text.len() as u64));
        group.bench_function(BenchmarkId::from_parameter(len), |timer| {
            timer.iter(|| black_box(&mut room).copy_from_slice(&text))
        });
    }
}

fn backends(criterion: &mut Criterion) {
    for backend in Backend::available() {
        valued(criterion, backend.name(), &Codec::<Standard>::VALUE.with_backend(backend));
        valued(criterion, &format!("{backend}-mime"), &Codec::<Mime>::VALUE.with_backend(backend));
    }
}

fn alphabets(criterion: &mut Criterion) {
    let standard = Codec::<Standard>::VALUE;
    both_ways(
        criterion,
        "typed",
        standard,
        &|src, dst| Codec::<Standard>::encode_slice(src, dst).unwrap(),
        &|src, dst| Codec::<Standard>::decode_slice(src, dst).unwrap(),
    );
    let symbols = black_box(standard.alphabet().as_str());
    valued(criterion, "run-time", &symbols.parse().unwrap());
    valued(criterion, "reversed", &String::from_iter(symbols.chars().rev()).parse().unwrap());
    criterion.bench_function("build an alphabet", |timer| {
        timer.iter(|| black_box(symbols).parse::<Codec>())
    });
}

criterion_group! {
    name = benches;
    config = Criterion::default().warm_up_time(Duration::from_millis(200)).measurement_time(Duration::from_secs(1));
    targets = memcpy, backends, alphabets
}
criterion_main!(benches);

# The lints, the tests on each system, the AVX-512 model and Miri. .ci/run also has the emulators and the slow checks.
name: test

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:
    inputs:
      race:
        description: Also race the peers, and upload the figures
        type: boolean
        default: false
      runner:
        description: The label of a Linux runner for the race, such as ubuntu-24.04-arm or your own
        type: string
        default: ubuntu-24.04

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  RUSTUP_TOOLCHAIN: stable

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, windows-2025]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
      - run: rustup toolchain install stable --profile minimal --no-self-update
      # The log names the backends under test, which depend on the runner's CPU.
      - run: cargo test --workspace --all-features

  lint:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - run: rustup toolchain install stable --profile minimal --no-self-update --component clippy,rustfmt
      - run: .ci/run format layers clippy features docs
      - run: .ci/drop-in lints

  # Few runners have AVX-512, so its kernel runs on a software model of the instructions.
  model:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - run: rustup toolchain install stable --profile minimal --no-self-update
      - run: ANY64_EFFORT=20 .ci/run model

  miri:
    runs-on: ubuntu-24.04
    timeout-minutes: 120
    env:
      RUSTUP_TOOLCHAIN: nightly
      # Miri builds only the scalar kernel. This flag leaves out the other formats' crates.
      RUSTFLAGS: --cfg any64_emulated
      # With isolation, the tests would not see the variables below.
      MIRIFLAGS: -Zmiri-disable-isolation
      ANY64_EFFORT: 1
      ANY64_EXPECT_BACKEND: scalar
    steps:
      - uses: actions/checkout@v7
      - run: rustup toolchain install nightly --profile minimal --no-self-update --component miri,rust-src
      # The other tests need guard pages or processes, which Miri lacks, or would take it hours.
      - run: >-
          cargo miri test --test suite --
          backends:: cases:: messages:: presets:: rules:: streams:: values::
          properties::encoding_matches properties::decoding_matches
          secrets::encoding_matches secrets::decoding_matches

  race:
    if: inputs.race
    runs-on: ${{ inputs.runner }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
      - run: rustup toolchain install stable --profile minimal --no-self-update
      - run: cargo run --release --locked --manifest-path benches/peers/Cargo.toml -- --write
      - name: Keep only this machine's figures
        run: |
          mkdir figures
          git ls-files -z --modified --others docs/figures | xargs -0 cp -t figures
      - uses: actions/upload-artifact@v7
        with:
          name: figures
          path: figures
          if-no-files-found: error

//! Races the functions against DataFusion's `encode` and `decode`, on one batch at a time.

use arrow::array::{ArrayRef, BinaryArray};
use arrow::{compute::cast, datatypes::DataType, datatypes::Field};
use datafusion_common::ScalarValue;
use datafusion_expr::{ColumnarValue, ScalarFunctionArgs, ScalarUDF};
use datafusion_functions::encoding;
use std::{hint::black_box, iter, sync::Arc, time::Instant};

#[cfg(feature = "mimalloc")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const ROUNDS: usize = 31;
/// Bytes in a value, and rows in a batch. DataFusion's default is 8,192 rows.
const SHAPES: [(usize, usize); 3] = [(32, 8192), (4096, 8192), (4096, 256)];

fn main() {
    let [encode, decode, _] = any64_sql::functions();
    println!("| Value | Rows | Function | Built-in, ns a row | any64, ns a row | Ratio |");
    println!("|---|---|---|---|---|---|");
    for (len, rows) in SHAPES {
        let mut random = fastrand::Rng::with_seed(64);
        let value = || iter::repeat_with(|| random.u8(..)).take(len).collect::<Vec<_>>();
        let bytes: ArrayRef =
            Arc::new(BinaryArray::from_iter_values(iter::repeat_with(value).take(rows)));
        let text = call(&encode, &bytes, "standard", DataType::Utf8)();
        // The planner casts text to binary for the built-in `decode`. That is not timed.
        let text_as_binary = cast(&text, &DataType::Binary).unwrap();

        let encoders = [
            call(&encoding::encode(), &bytes, "base64pad", DataType::Utf8),
            call(&encode, &bytes, "standard", DataType::Utf8),
        ];
        let decoders = [
            call(&encoding::decode(), &text_as_binary, "base64pad", DataType::Binary),
            call(&decode, &text, "standard", DataType::Binary),
        ];
        for (name, pair, expected) in [("encode", encoders, &text), ("decode", decoders, &bytes)] {
            assert!(pair.iter().all(|contestant| &contestant() == expected), "{name} differs");
            let calls = (8 << 20) / (len * rows) + 1;
            let [builtin, ours] = race(&pair, calls).map(|seconds| seconds * 1e9 / rows as f64);
            let ratio = builtin / ours;
            println!("| {len} B | {rows} | {name} | {builtin:.1} | {ours:.1} | {ratio:.2}× |");
        }
    }
}

type Call = Box<dyn Fn() -> ArrayRef>;

/// The call that a query makes for each batch.
fn call(function: &ScalarUDF, column: &ArrayRef, codec: &str, result: DataType) -> Call {
    let values =
        [ColumnarValue::Array(column.clone()), ColumnarValue::Scalar(ScalarValue::from(codec))];
    let args = ScalarFunctionArgs {
        arg_fields: values.iter().map(|v| Field::new("", v.data_type(), true).into()).collect(),
        args: values.into(),
        number_rows: column.len(),
        return_field: Field::new("", result, true).into(),
        config_options: Arc::default(),
    };
    let function = function.clone();
    Box::new(move || {
        function.invoke_with_args(args.clone()).unwrap().into_array(args.number_rows).unwrap()
    })
}

/// The median seconds of a call for each contestant, in turns of `calls` calls.
fn race(contestants: &[Call; 2], calls: usize) -> [f64; 2] {
    let mut times = [[0.0; ROUNDS]; 2];
    for round in 0..ROUNDS {
        for (contestant, times) in contestants.iter().zip(&mut times) {
            let start = Instant::now();
            (0..calls).for_each(|_| drop(black_box(contestant())));
            times[round] = start.elapsed().as_secs_f64() / calls as f64;
        }
    }
    times.map(|mut times| *times.select_nth_unstable_by(ROUNDS / 2, f64::total_cmp).1)
}

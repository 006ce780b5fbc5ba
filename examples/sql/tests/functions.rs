//! The functions through SQL, in process. `.ci/cluster` tests the program and the cluster.

use any64::Codec;
use arrow::array::{ArrayRef, BinaryArray, BinaryViewArray, RecordBatch, StringArray};
use arrow::compute::{cast, concat_batches};
use arrow::datatypes::DataType::{self, *};
use datafusion::{error::Result, prelude::SessionContext};
use std::{iter::repeat_with, sync::Arc};

const SYMBOLS: &str = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_";

/// Evaluates `expression` over a table whose one column is `v`.
async fn select(expression: &str, column: ArrayRef) -> Result<ArrayRef> {
    let context = SessionContext::new();
    any64_sql::functions().into_iter().for_each(|function| context.register_udf(function));
    context.register_batch("t", RecordBatch::try_from_iter([("v", column)])?)?;
    let frame = context.sql(&format!("SELECT {expression} FROM t")).await?;
    let schema = frame.schema().inner().clone();
    Ok(concat_batches(&schema, &frame.collect().await?)?.column(0).clone())
}

async fn failure(expression: &str, column: ArrayRef) -> String {
    select(expression, column).await.unwrap_err().to_string()
}

fn strings(rows: &[Option<&str>], of: &DataType) -> ArrayRef {
    cast(&StringArray::from(rows.to_vec()), of).unwrap()
}

#[tokio::test]
async fn every_type_is_read_sliced_and_with_nulls() -> Result<()> {
    let plain = [Some("cut"), Some("hi"), None, Some(""), Some("too long to inline"), Some("cut")];
    let text = [Some("*"), Some("aGk="), None, Some(""), Some("dG9vIGxvbmcgdG8gaW5saW5l"), None];
    let dictionary = Dictionary(Int32.into(), Utf8.into());
    for given in [Utf8, LargeUtf8, Utf8View, Binary, LargeBinary, BinaryView, dictionary] {
        let large = matches!(given, LargeUtf8 | LargeBinary);
        let (string, binary) = if large { (LargeUtf8, LargeBinary) } else { (Utf8, Binary) };
        for (expression, from, to, result) in [
            ("any64_encode(v, 'standard')", plain, text, &string),
            ("any64_decode(v, 'standard')", text, plain, &binary),
            ("any64_try_decode(v, 'standard')", text, plain, &binary),
        ] {
            for len in [0, 4] {
                let got = select(expression, strings(&from, &given).slice(1, len)).await?;
                assert_eq!(&got, &strings(&to[1..][..len], result), "{expression} on {given}");
            }
        }
    }
    let fixed = cast(&strings(&[Some("no"), Some("hi"), None], &Binary), &FixedSizeBinary(2))?;
    let got = select("any64_encode(v, 'standard')", fixed.slice(1, 2)).await?;
    assert_eq!(&got, &strings(&[Some("aGk="), None], &Utf8));
    Ok(())
}

#[tokio::test]
async fn every_codec_agrees_with_the_library() -> Result<()> {
    let mut random = fastrand::Rng::with_seed(64);
    let rows: Vec<Vec<u8>> =
        (0..200).map(|len| repeat_with(|| random.u8(..)).take(len).collect()).collect();
    let bytes: ArrayRef = Arc::new(BinaryArray::from_iter_values(&rows));
    for name in Codec::presets().map(|(name, _)| name).chain([SYMBOLS]) {
        let codec: Codec = name.parse().unwrap();
        let text: ArrayRef =
            Arc::new(StringArray::from_iter_values(rows.iter().map(|row| codec.encode(row))));
        assert_eq!(&select(&format!("any64_encode(v, '{name}')"), bytes.clone()).await?, &text);
        assert_eq!(&select(&format!("any64_decode(v, '{name}')"), text).await?, &bytes);
    }
    Ok(())
}

#[tokio::test]
async fn constants_work_as_columns_do() -> Result<()> {
    for (expression, expected, result) in [
        ("any64_encode('hi', 'url' || '-safe')", Some("aGk="), Utf8),
        ("any64_decode('YEi', 'bcrypt')", Some("hi"), Binary),
        ("any64_encode(NULL, 'standard')", None, Utf8),
        ("any64_decode(NULL, 'standard')", None, Binary),
        ("any64_try_decode('*', 'standard')", None, Binary),
    ] {
        let got = select(expression, strings(&[None, None], &Utf8)).await?;
        assert_eq!(&got, &strings(&[expected; 2], &result), "{expression}");
    }
    Ok(())
}

#[tokio::test]
async fn a_bad_row_fails_with_its_offset_or_becomes_null() -> Result<()> {
    let column = strings(&[None, Some("aGk="), Some("c2VjcmV0*2Vj"), None, Some("eW8=")], &Utf8);
    let message = failure("any64_decode(v, 'standard')", column.clone()).await;
    assert!(message.contains("any64_decode: ") && message.contains("offset 8"), "{message}");
    assert!(!message.contains("c2Vj") && !message.contains("secret"), "{message}");

    let got = select("any64_try_decode(v, 'standard')", column.slice(1, 4)).await?;
    assert_eq!(&got, &strings(&[Some("hi"), None, None, Some("yo")], &Binary));
    Ok(())
}

#[tokio::test]
async fn bytes_under_a_null_are_not_read() -> Result<()> {
    let (offsets, values, _) = StringArray::from(vec!["*", "aGk="]).into_parts();
    let column = StringArray::new(offsets, values, Some(vec![false, true].into()));
    let got = select("any64_decode(v, 'standard')", Arc::new(column)).await?;
    assert_eq!(&got, &strings(&[None, Some("hi")], &Binary));
    Ok(())
}

#[tokio::test]
async fn wrong_arguments_are_named() {
    for (expression, rows, cause) in [
        ("any64_try_decode(v, 'base64')", 0, "url-safe"),
        ("any64_encode(v, v)", 1, "the codec must be a constant string"),
        ("any64_encode(v, NULL)", 1, "the codec must be a constant string"),
        ("any64_decode(1234, 'standard')", 0, "expected a string or a binary, but got Int64"),
        ("any64_encode(v)", 0, "requires 2 arguments"),
    ] {
        let message = failure(expression, strings(&[Some("standard")][..rows], &Utf8)).await;
        assert!(message.contains(cause), "{expression}: {message}");
    }
}

#[tokio::test]
async fn a_result_too_long_for_its_offsets_is_an_error() {
    // 3 GiB of rows that share one buffer.
    let (view, buffers, _) = BinaryViewArray::from_iter_values([vec![b'A'; 1 << 20]]).into_parts();
    let column = Arc::new(BinaryViewArray::new(vec![view[0]; 3072].into(), buffers, None));
    for expression in ["any64_encode(v, 'standard')", "any64_decode(v, 'standard')"] {
        let message = failure(expression, column.clone()).await;
        assert!(message.contains("over 2 GiB"), "{message}");
    }
}

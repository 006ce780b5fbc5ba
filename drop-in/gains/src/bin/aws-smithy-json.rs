//! Writes each piece as a record in JSON and reads it back, with the calls that the AWS SDK's clients make.

use aws_smithy_json::deserialize::{json_token_iter, token};
use aws_smithy_json::serialize::JsonObjectWriter;
use aws_smithy_types::base64;

fn main() -> gains::Result<()> {
    gains::for_each_piece(|piece| {
        let mut json = String::new();
        let mut record = JsonObjectWriter::new(&mut json);
        record.key("Data").string_unchecked(&base64::encode(piece));
        record.key("PartitionKey").string("key");
        record.finish();

        // The value comes after the brace and its key.
        let data = token::expect_blob_or_null(json_token_iter(json.as_bytes()).nth(2))?;
        assert!(data.is_some_and(|data| data.as_ref() == piece));
        Ok(json.into())
    })
}

//! The loop over a column's rows, into one output buffer.

use crate::Operation;
use any64::Codec;
use arrow::array::{
    Array, ArrayAccessor, ArrayRef, AsArray, GenericBinaryArray, GenericByteArray,
    GenericStringArray, NullBufferBuilder, OffsetSizeTrait,
};
use arrow::buffer::{NullBuffer, OffsetBuffer};
use arrow::datatypes::{ArrowNativeType, ByteArrayType, DataType};
use datafusion_common::{Result, exec_err, internal_err};
use std::sync::Arc;

/// A column of strings or of binaries.
trait Column: ArrayAccessor<Item: AsRef<[u8]>> {}
impl<C: ArrayAccessor<Item: AsRef<[u8]>>> Column for C {}

/// An operation with its codec.
pub struct Conversion {
    pub operation: Operation,
    pub codec: Codec,
}

impl Conversion {
    /// Converts every row, into an array whose offsets are of type `O`.
    pub fn apply<O: OffsetSizeTrait>(&self, column: &dyn Array) -> Result<ArrayRef> {
        match column.data_type() {
            DataType::Utf8 | DataType::LargeUtf8 => self.contiguous(column.as_string::<O>()),
            DataType::Binary | DataType::LargeBinary => self.contiguous(column.as_binary::<O>()),
            DataType::Utf8View => self.scattered::<O>(column.as_string_view()),
            DataType::BinaryView => self.scattered::<O>(column.as_binary_view()),
            DataType::FixedSizeBinary(_) => self.scattered::<O>(column.as_fixed_size_binary()),
            other => internal_err!("{} cannot read {other}", self.operation.name()),
        }
    }

    fn contiguous<T: ByteArrayType>(&self, column: &GenericByteArray<T>) -> Result<ArrayRef> {
        // A slice shares the whole array's buffer, so only its offsets tell its size.
        let offsets = column.value_offsets();
        self.convert::<T::Offset>(column, (offsets[column.len()] - offsets[0]).as_usize())
    }

    fn scattered<O: OffsetSizeTrait>(&self, column: impl Column) -> Result<ArrayRef> {
        let len = (0..column.len()).map(|row| column.value(row).as_ref().len()).sum();
        self.convert::<O>(column, len)
    }

    /// `len` is the length of all the rows together.
    fn convert<O: OffsetSizeTrait>(&self, column: impl Column, len: usize) -> Result<ArrayRef> {
        let encodes = self.operation == Operation::Encode;
        let room = if encodes {
            // Padding rounds each row up by as much as two more bytes would.
            self.codec.encoded_len(len + 2 * column.len()).unwrap_or(usize::MAX)
        } else {
            self.codec.max_decoded_len(len)
        };
        if room > O::MAX_OFFSET {
            return exec_err!(
                "{}: a batch may come to over 2 GiB; pass arrow_cast(column, 'LargeBinary')",
                self.operation.name()
            );
        }
        if encodes { self.encode::<O>(column, room) } else { self.decode::<O>(column, room) }
    }

    fn encode<O: OffsetSizeTrait>(&self, column: impl Column, room: usize) -> Result<ArrayRef> {
        let mut text = Vec::with_capacity(room);
        let offsets = write_rows::<O>(&column, |_, bytes| {
            self.codec.encode_append_vec(bytes, &mut text);
            Ok(text.len())
        })?;
        Ok(Arc::new(GenericStringArray::try_new(offsets, text.into(), column.nulls().cloned())?))
    }

    fn decode<O: OffsetSizeTrait>(&self, column: impl Column, room: usize) -> Result<ArrayRef> {
        // On short rows, zeroing the buffer costs less than `decode_append`'s check for room.
        let (mut bytes, mut end) = (vec![0; room], 0);
        let mut good = NullBufferBuilder::new_with_len(column.len());
        let offsets = write_rows::<O>(&column, |row, text| {
            match self.codec.decode_slice(text, &mut bytes[end..]) {
                Ok(len) => end += len,
                Err(_) if self.operation == Operation::TryDecode => good.set_bit(row, false),
                Err(error) => return exec_err!("{}: {error}", self.operation.name()),
            }
            Ok(end)
        })?;
        bytes.truncate(end);
        let nulls = NullBuffer::union(column.nulls(), good.finish().as_ref());
        Ok(Arc::new(GenericBinaryArray::try_new(offsets, bytes.into(), nulls)?))
    }
}

/// Calls `write` on each row that is not null. It returns where the output then ends.
fn write_rows<O: OffsetSizeTrait>(
    column: &impl Column,
    mut write: impl FnMut(usize, &[u8]) -> Result<usize>,
) -> Result<OffsetBuffer<O>> {
    let (nulls, mut end) = (column.nulls(), 0);
    let mut offsets = vec![O::usize_as(0); column.len() + 1];
    for (row, offset) in offsets[1..].iter_mut().enumerate() {
        if nulls.is_none_or(|nulls| nulls.is_valid(row)) {
            end = write(row, column.value(row).as_ref())?;
        }
        *offset = O::usize_as(end);
    }
    Ok(OffsetBuffer::new(offsets.into()))
}

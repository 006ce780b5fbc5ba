//! any64's codecs as SQL functions for DataFusion.

mod column;

use any64::Codec;
use arrow::array::{Array, ArrayRef};
use arrow::datatypes::{DataType, Field, FieldRef};
use datafusion_common::utils::take_function_args;
use datafusion_common::{Result, ScalarValue, internal_err, plan_datafusion_err, plan_err};
use datafusion_expr::{
    ColumnarValue, ReturnFieldArgs, ScalarFunctionArgs, ScalarUDF, ScalarUDFImpl, Signature,
    Volatility,
};

/// `any64_encode`, `any64_decode` and `any64_try_decode`, for `SessionContext::register_udf`.
pub fn functions() -> [ScalarUDF; 3] {
    [Operation::Encode, Operation::Decode, Operation::TryDecode].map(|operation| {
        Function { operation, signature: Signature::user_defined(Volatility::Immutable) }.into()
    })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Operation {
    Encode,
    Decode,
    TryDecode,
}

impl Operation {
    /// A cluster finds functions by name. Under a built-in name, an executor that lacks ours would
    /// run other code instead of failing.
    fn name(self) -> &'static str {
        match self {
            Self::Encode => "any64_encode",
            Self::Decode => "any64_decode",
            Self::TryDecode => "any64_try_decode",
        }
    }
}

#[derive(Debug, PartialEq, Eq, Hash)]
struct Function {
    operation: Operation,
    signature: Signature,
}

impl Function {
    fn codec(&self, argument: Option<&ScalarValue>) -> Result<Codec> {
        let Some(text) = argument.and_then(ScalarValue::try_as_str).flatten() else {
            return plan_err!("{}: the codec must be a constant string", self.name());
        };
        text.parse().map_err(|error| plan_datafusion_err!("{}: {error}", self.name()))
    }

    fn apply(&self, codec: Codec, column: &dyn Array) -> Result<ArrayRef> {
        let conversion = column::Conversion { operation: self.operation, codec };
        if is_large(column.data_type()) {
            conversion.apply::<i64>(column)
        } else {
            conversion.apply::<i32>(column)
        }
    }
}

impl ScalarUDFImpl for Function {
    fn name(&self) -> &str {
        self.operation.name()
    }

    fn signature(&self) -> &Signature {
        &self.signature
    }

    fn coerce_types(&self, types: &[DataType]) -> Result<Vec<DataType>> {
        let [values, codec] = take_function_args(self.name(), types)?;
        Ok(vec![readable_type(values)?, readable_type(codec)?])
    }

    fn return_type(&self, _: &[DataType]) -> Result<DataType> {
        internal_err!("DataFusion calls return_field_from_args instead")
    }

    fn return_field_from_args(&self, args: ReturnFieldArgs) -> Result<FieldRef> {
        let [values, _] = take_function_args(self.name(), args.arg_fields)?;
        // A wrong codec fails the plan, before any row is read or any task is sent.
        if let [_, literal @ Some(_)] = args.scalar_arguments {
            self.codec(*literal)?;
        }
        let result = match (self.operation, is_large(values.data_type())) {
            (Operation::Encode, false) => DataType::Utf8,
            (Operation::Encode, true) => DataType::LargeUtf8,
            (_, false) => DataType::Binary,
            (_, true) => DataType::LargeBinary,
        };
        Ok(Field::new(self.name(), result, true).into())
    }

    fn invoke_with_args(&self, args: ScalarFunctionArgs) -> Result<ColumnarValue> {
        let [values, codec] = take_function_args(self.name(), &args.args)?;
        let codec = self.codec(match codec {
            ColumnarValue::Scalar(constant) => Some(constant),
            ColumnarValue::Array(_) => None,
        })?;
        match values {
            ColumnarValue::Array(column) => self.apply(codec, column).map(ColumnarValue::Array),
            ColumnarValue::Scalar(value) => {
                let row = self.apply(codec, &value.to_array()?)?;
                ScalarValue::try_from_array(&row, 0).map(ColumnarValue::Scalar)
            }
        }
    }
}

/// Strings and binaries are read as they are, since a cast may copy them.
fn readable_type(given: &DataType) -> Result<DataType> {
    match given {
        DataType::Null => Ok(DataType::Utf8),
        DataType::Dictionary(_, values) => readable_type(values),
        _ if given.is_string() || given.is_binary() => Ok(given.clone()),
        _ => plan_err!("expected a string or a binary, but got {given}"),
    }
}

fn is_large(column: &DataType) -> bool {
    matches!(column, DataType::LargeUtf8 | DataType::LargeBinary)
}

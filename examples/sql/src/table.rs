//! Makes a file, or a folder of files, the table `t`.

use crate::Result;
use datafusion::prelude::{CsvReadOptions, ParquetReadOptions, SessionContext};
use std::{collections::BTreeSet, io, path::Path};
use url::Url;

pub async fn register(context: &SessionContext, table: &Path) -> Result {
    let named = |error: io::Error| format!("{table:?}: {error}");
    let path = table.canonicalize().map_err(named)?;
    let format = table.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    if format != "csv" && format != "parquet" {
        return Err(format!("{table:?}: the name must end in .csv or .parquet").into());
    }

    // DataFusion reads only the files whose names have one ending, letter for letter.
    let mut endings = BTreeSet::new();
    // It would take a plain path such as `a[1].csv` for a pattern, and read other files.
    let url = if path.is_dir() {
        find_endings(&path, &format, &mut endings).map_err(named)?;
        if endings.is_empty() {
            endings.insert(format!(".{format}"));
        }
        Url::from_directory_path(path)
    } else {
        endings.insert(String::new());
        Url::from_file_path(path)
    };
    let url = url.map_err(|()| format!("{table:?}: the path cannot be written as a URL"))?;

    let mut parts = Vec::new();
    for (index, ending) in endings.iter().enumerate() {
        let name = if endings.len() == 1 { "t".into() } else { format!("t{index}") };
        if format == "csv" {
            // Every column is text, or the base64 `0012` would be read as the number 12.
            let options = CsvReadOptions::new().schema_infer_max_records(0);
            let options = options.newlines_in_values(true).file_extension(ending);
            context.register_csv(&name, &url, options).await?;
        } else {
            let options = ParquetReadOptions::new().file_extension(ending);
            context.register_parquet(&name, &url, options).await?;
        }
        parts.push(format!("SELECT * FROM {name}"));
    }
    if parts.len() > 1 {
        let all = context.sql(&parts.join(" UNION ALL BY NAME ")).await?;
        context.register_table("t", all.into_view())?;
    }
    Ok(())
}

/// Adds each spelling of `.format` in `folder`, and in the `key=value` folders that DataFusion enters.
fn find_endings(folder: &Path, format: &str, endings: &mut BTreeSet<String>) -> io::Result<()> {
    for entry in folder.read_dir()? {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if path.is_dir() {
            if name.contains('=') {
                find_endings(&path, format, endings)?;
            }
        } else if let Some((_, spelling)) = name.rsplit_once('.')
            && spelling.eq_ignore_ascii_case(format)
        {
            endings.insert(format!(".{spelling}"));
        }
    }
    Ok(())
}

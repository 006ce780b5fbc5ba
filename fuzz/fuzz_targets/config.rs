//! The config parser. Whatever it accepts must work, and must survive being written and read back.

#![no_main]

#[path = "../../src/bin/any64/config_file.rs"]
mod config_file;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let build = |config: any64::Config| config.build().map_err(|error| error.to_string());
    let read = |file: &[u8]| config_file::parse(file).and_then(build);
    if let Ok(codec) = read(file) {
        assert_eq!(codec.decode(codec.encode(file)).as_deref(), Ok(file));
        assert_eq!(read(&serde_json::to_vec(&codec).unwrap()).as_ref(), Ok(&codec));
        // TOML's integers are signed.
        if i64::try_from(codec.wrap()).is_ok() {
            assert_eq!(read(toml::to_string(&codec).unwrap().as_bytes()), Ok(codec));
        }
    }
});

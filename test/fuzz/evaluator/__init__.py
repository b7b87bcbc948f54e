"""A literal reading of docs/language.md, which shares nothing with the compiler."""

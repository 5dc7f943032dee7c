//! Primitives on ports, files and the process.

/// Calls `$next!` with its other tokens followed by this area's rows.
#[macro_export]
macro_rules! port_primitives {
    ($next:ident $($before:tt)*) => { $next! { $($before)*
        // (eof-object? object): Whether the object is the one that reading gives at the end of the
        // input.
        IsEof "eof-object?" is_eof (Any) -> Boolean, Pure;
        // (eof-object): The object that reading gives at the end of the input.
        EofObject "eof-object" eof_object () -> Any, Pure;
        // (port? object): Whether the object is a port of any kind.
        IsPort "port?" is_port (Any) -> Boolean, Pure;
        // (input-port? object): Whether the object is a port to read from, open or not.
        IsInputPort "input-port?" is_input_port (Any) -> Boolean, Pure;
        // (output-port? object): Whether the object is a port to write to, open or not.
        IsOutputPort "output-port?" is_output_port (Any) -> Boolean, Pure;
        // (textual-port? object): Whether the object is a port for characters.
        IsTextualPort "textual-port?" is_textual_port (Any) -> Boolean, Pure;
        // (binary-port? object): Whether the object is a port for bytes.
        IsBinaryPort "binary-port?" is_binary_port (Any) -> Boolean, Pure;
        // (input-port-open? port): Whether the port is for input and has not been closed.
        IsInputPortOpen "input-port-open?" is_input_port_open (Port) -> Boolean, Pure;
        // (output-port-open? port): Whether the port is for output and has not been closed.
        IsOutputPortOpen "output-port-open?" is_output_port_open (Port) -> Boolean, Pure;

        StandardInput "%standard-input" standard_input () -> Port, Pure;
        StandardOutput "%standard-output" standard_output () -> Port, Pure;
        StandardError "%standard-error" standard_error () -> Port, Pure;
        // (open-input-string string): A textual port that reads the string's characters.
        OpenInputString "open-input-string" open_input_string (String) -> Port, Partial;
        // (open-input-bytevector bytevector): A binary port that reads the bytevector's bytes.
        OpenInputBytevector "open-input-bytevector" open_input_bytevector
            (Bytevector) -> Port, Partial;
        // (open-output-string): A textual port that gathers its output for `get-output-string`.
        OpenOutputString "open-output-string" open_output_string () -> Port, Pure;
        // (open-output-bytevector): A binary port that gathers its output for
        // `get-output-bytevector`.
        OpenOutputBytevector "open-output-bytevector" open_output_bytevector () -> Port, Pure;
        // (get-output-string port): All that has been written so far to a port from
        // `open-output-string`.
        GetOutputString "get-output-string" get_output_string (Port) -> String, Partial;
        // (get-output-bytevector port): All that has been written so far to a port from
        // `open-output-bytevector`.
        GetOutputBytevector "get-output-bytevector" get_output_bytevector
            (Port) -> Bytevector, Partial;
        // (who path output? binary? may-retry?): a port. If descriptors have run out and the caller
        // may retry, the result is `#f` instead of an error.
        OpenFile "%open-file" open_file (Symbol, Any, Boolean, Boolean, Boolean) -> Any, Writes;
        // (close-port port): Flushes and closes the port. Closing it again does nothing.
        ClosePort "close-port" close_port (Port) -> Unspecified, Writes;
        // (close-input-port port): Closes a port that is for input.
        CloseInputPort "close-input-port" close_input_port (Port) -> Unspecified, Writes;
        // (close-output-port port): Flushes and closes a port that is for output.
        CloseOutputPort "close-output-port" close_output_port (Port) -> Unspecified, Writes;
        // (file-exists? path): Whether there is a file or folder of this name.
        FileExists "file-exists?" file_exists (String) -> Boolean, Writes;
        // (delete-file path): Removes the file. A failure raises an error that satisfies
        // `file-error?`.
        DeleteFile "delete-file" delete_file (String) -> Unspecified, Writes;

        ReadChar "%read-char" read_char (Port) -> Any, Writes;
        PeekChar "%peek-char" peek_char (Port) -> Any, Writes;
        IsCharReady "%char-ready?" is_char_ready (Port) -> Boolean, Writes;
        ReadLine "%read-line" read_line (Port) -> Any, Writes;
        ReadString "%read-string" read_string (Index, Port) -> Any, Writes;
        Read "%read" read (Port) -> Any, Writes;
        ReadByte "%read-u8" read_byte (Port) -> Any, Writes;
        PeekByte "%peek-u8" peek_byte (Port) -> Any, Writes;
        IsByteReady "%u8-ready?" is_byte_ready (Port) -> Boolean, Writes;
        ReadBytevector "%read-bytevector" read_bytevector (Index, Port) -> Any, Writes;
        // (bytevector port start end), like the other rows with a port in second place.
        ReadBytevectorInto "%read-bytevector!" read_bytevector_into
            (Bytevector, Port, Any, Any) -> Any, Writes;

        WriteChar "%write-char" write_char (Char, Port) -> Unspecified, Writes;
        Newline "%newline" newline (Port) -> Unspecified, Writes;
        WriteString "%write-string" write_string (String, Port, Any, Any) -> Unspecified, Writes;
        WriteByte "%write-u8" write_byte (Byte, Port) -> Unspecified, Writes;
        WriteBytevector "%write-bytevector" write_bytevector
            (Bytevector, Port, Any, Any) -> Unspecified, Writes;
        FlushOutputPort "%flush-output-port" flush_output_port (Port) -> Unspecified, Writes;
        // Whether nothing has been written since the last line ended.
        IsAtLineStart "%at-line-start?" is_at_line_start (Port) -> Boolean, Partial;
        Display "%display" display (Any, Port) -> Unspecified, Writes;
        Write "%write" write (Any, Port) -> Unspecified, Writes;
        WriteShared "%write-shared" write_shared (Any, Port) -> Unspecified, Writes;
        WriteSimple "%write-simple" write_simple (Any, Port) -> Unspecified, Writes;
        // From now on, data is printed and read as R6RS has it.
        UseR6rsNotation "%use-r6rs-notation!" use_r6rs_notation () -> Unspecified, Writes;
        // What `write` prints, cut short if it is long.
        Shortened "%shortened" shortened (Any) -> String, Pure;

        // R6RS's operations. To the two whose names start with `%`, a count of `#f` means all the
        // rest.

        // (port-eof? port): Whether an input port has nothing more to read. It may wait to find
        // out.
        IsPortAtEnd "port-eof?" is_port_at_end (Port) -> Boolean, Writes;
        // (get-u8 port): Reads one byte, or gives the end-of-file object.
        GetByte "get-u8" get_byte (Port) -> Any, Writes;
        // (lookahead-u8 port): The next byte or the end-of-file object, which is left to be read.
        LookaheadByte "lookahead-u8" lookahead_byte (Port) -> Any, Writes;
        // (get-bytevector-n port count): Reads `count` bytes into a new bytevector, or fewer if the
        // input ends. With none left, it gives the end-of-file object.
        GetBytes "get-bytevector-n" get_bytes (Port, Index) -> Any, Writes;
        // (get-bytevector-n! port bytevector start count): Reads up to `count` bytes into the
        // bytevector from `start` on. It gives their number, or the end-of-file object.
        GetBytesInto "get-bytevector-n!" get_bytes_into
            (Port, Bytevector, Any, Index) -> Any, Writes;
        // (get-bytevector-some port): Waits for at least one byte, and reads those that are at hand
        // into a new bytevector. At the end it gives the end-of-file object.
        GetSomeBytes "get-bytevector-some" get_some_bytes (Port) -> Any, Writes;
        // (get-bytevector-all port): Reads all the remaining bytes into a new bytevector. With none
        // left, it gives the end-of-file object.
        GetAllBytes "get-bytevector-all" get_all_bytes (Port) -> Any, Writes;
        // (get-string-n port count): Reads `count` characters into a new string, or fewer if the
        // input ends. With none left, it gives the end-of-file object.
        GetString "get-string-n" get_string (Port, Index) -> Any, Writes;
        // (get-string-n! port string start count): Reads up to `count` characters into the string
        // from `start` on. It gives their number, or the end-of-file object.
        GetStringInto "get-string-n!" get_string_into (Port, String, Any, Index) -> Any, Writes;
        // (get-string-all port): Reads all the remaining text into a new string. With none left, it
        // gives the end-of-file object.
        GetAllText "get-string-all" get_all_text (Port) -> Any, Writes;
        // (get-line port): Reads up to the next linefeed, and gives the text without it, or the
        // end-of-file object.
        GetLine "get-line" get_line (Port) -> Any, Writes;
        // (get-datum port): Reads one datum in Scheme's syntax, or gives the end-of-file object.
        GetDatum "get-datum" get_datum (Port) -> Any, Writes;
        // (put-u8 port byte): Writes one byte.
        PutByte "put-u8" put_byte (Port, Byte) -> Unspecified, Writes;
        PutBytes "%put-bytevector" put_bytes (Port, Bytevector, Any, Any) -> Unspecified, Writes;
        PutString "%put-string" put_string (Port, String, Any, Any) -> Unspecified, Writes;
        // (put-datum port datum): Writes the datum as `write` does.
        PutDatum "put-datum" put_datum (Port, Any) -> Unspecified, Writes;
        // The position, or `#f` if the port has none.
        PortPosition "%port-position" port_position (Port) -> Any, Writes;
        SetPortPosition "%set-port-position!" set_port_position (Port, Any) -> Unspecified, Writes;
        // (output-port-buffer-mode port): How the port holds back its output: `none`, `line` or
        // `block`.
        OutputPortBufferMode "output-port-buffer-mode" output_port_buffer_mode
            (Port) -> Symbol, Partial;
        // Like `get-output-string` or `get-output-bytevector`, and empties the port.
        TakeOutput "%take-output" take_output (Port) -> Any, Writes;
        // (who path options buffer-mode may-retry?), where the options are a list of symbols.
        OpenFilePort "%open-file-port" open_file_port
            (Symbol, Any, Any, Symbol, Boolean) -> Any, Writes;
        // (standard-port buffer-mode)
        StandardBinaryPort "%standard-binary-port" standard_binary_port
            (Port, Symbol) -> Port, Partial;
        // (binary-port codec eol-style handling-mode number): `%port-transcoder` gives the number.
        TranscodedPort "%transcoded-port" transcoded_port
            (Any, Symbol, Symbol, Symbol, Byte) -> Port, Writes;
        PortTranscoder "%port-transcoder" port_transcoder (Port) -> Any, Pure;

        // For the servers of custom ports. These take the port as `Any`, so that no server sees
        // them.
        // (name binary? input? output?)
        MakeCustomPort "%make-custom-port" make_custom_port
            (String, Boolean, Boolean, Boolean) -> Port, Writes;
        // (link): an ephemeron pair of a port and its server.
        SetPortServer "%set-port-server!" set_port_server (Pair) -> Unspecified, Writes;
        // The server of a custom port, and `#f` for anything else.
        PortServer "%port-server" port_server (Any) -> Any, Pure;
        // Whether the latest operation stopped for want of input.
        TakeStarvation "%take-starvation!" take_starvation (Any) -> Boolean, Writes;
        // (port string-or-bytevector count): whether that operation should be tried again.
        FeedPort "%feed-port!" feed_port (Any, Any, Index) -> Boolean, Writes;
        // (port binary?): what has been written, or `#f` if nothing.
        DrainPort "%drain-port!" drain_port (Any, Boolean) -> Any, Writes;
        // How many bytes have been fed but not read.
        PortReadAhead "%port-read-ahead" port_read_ahead (Any) -> Index, Partial;
        // (port at-start?)
        ForgetInput "%forget-input!" forget_input (Any, Boolean) -> Unspecified, Writes;

        // (command-line): A list of strings: the program's name, and then its arguments.
        CommandLine "command-line" command_line () -> Any, Pure;
        // (get-environment-variable name): The environment variable's value as a string, or `#f` if
        // it is not set.
        EnvironmentVariable "get-environment-variable" environment_variable (String) -> Any, Pure;
        // (get-environment-variables): An association list of the names and values of all the
        // environment variables.
        EnvironmentVariables "get-environment-variables" environment_variables () -> Any, Pure;
        // Reading a clock counts as an effect, so that no two readings are merged or moved.

        // (current-second): The seconds since the start of 1970 in POSIX time, as an inexact
        // number.
        CurrentSecond "current-second" current_second () -> Flonum, Writes;
        // (current-jiffy): An exact count of microseconds, from a clock that never goes back.
        CurrentJiffy "current-jiffy" current_jiffy () -> Index, Writes;
        // (jiffies-per-second): How much `current-jiffy` grows in a second, which is a million.
        JiffiesPerSecond "jiffies-per-second" jiffies_per_second () -> Index, Pure;
        // Lets the program run on, but turns an exit status of 0 into 1.
        FailAtExit "%fail-at-exit" fail_at_exit () -> Unspecified, Writes;
        // (status): flushes every port and ends the program. It runs no Scheme code.
        Exit "%exit" exit (Byte) -> Never, Writes;
    } };
}

impl crate::Primitive {
    /// For an operation that a custom port's server must run, the index of the port.
    pub fn served_operand(self) -> Option<usize> {
        let description = self.description();
        let port = description.parameters.iter().position(|&it| it == crate::Type::Port);
        if description.effect == crate::Effect::Writes { port } else { None }
    }
}

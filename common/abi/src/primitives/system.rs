//! Primitives on files, folders, commands, workers and the state of the process.
//!
//! A first parameter of type `Symbol` is the procedure that an error blames.

/// Calls `$next!` with its other tokens followed by this area's rows.
#[macro_export]
macro_rules! system_primitives {
    ($next:ident $($before:tt)*) => { $next! { $($before)*
        // In nanoseconds.
        ProcessorTime "%processor-time" processor_time () -> Index, Writes;
        // (second): the zone's (offset summer-time? name) at that second since 1970, or `#f`.
        LocalZone "%local-zone" local_zone (Fixnum) -> Any, Writes;

        ErrnoName "%errno-name" errno_name (Index) -> Symbol, Pure;
        ErrnoReason "%errno-reason" errno_reason (Index) -> String, Pure;
        IsOutOfDescriptors "%out-of-descriptors?" is_out_of_descriptors (Index) -> Boolean, Pure;
        SystemStringToBytes "%system-string->bytevector" system_string_to_bytes
            (String) -> Bytevector, Partial;
        BytesToSystemString "%bytevector->system-string" bytes_to_system_string
            (Bytevector) -> String, Partial;
        // (handle): closes a folder, ends an exchange or dismisses a crew. All else is ignored.
        ReleaseResource "%release-resource" release_resource (Any) -> Unspecified, Writes;

        CurrentDirectory "%current-directory" current_directory () -> String, Writes;
        ChangeDirectory "%change-directory" change_directory
            (Symbol, String) -> Unspecified, Writes;
        // The names in order, without `.` and `..`.
        DirectoryList "%directory-list" directory_list (Symbol, String) -> Any, Writes;
        OpenDirectory "%open-directory" open_directory (Symbol, String) -> Any, Writes;
        // (handle path): a name, the end-of-file object, or `#f` once the handle has been released.
        ReadDirectory "%read-directory" read_directory (Any, String) -> Any, Writes;
        // (who path permissions)
        MakeDirectory "%make-directory" make_directory
            (Symbol, String, Index) -> Unspecified, Writes;
        DeleteDirectory "%delete-directory" delete_directory (String) -> Unspecified, Writes;
        RenameFile "%rename-file" rename_file (String, String) -> Unspecified, Writes;
        CreateHardLink "%create-hard-link" create_hard_link (String, String) -> Unspecified, Writes;
        CreateSymlink "%create-symlink" create_symlink (String, String) -> Unspecified, Writes;
        CreateFifo "%create-fifo" create_fifo (String, Index) -> Unspecified, Writes;
        ReadSymlink "%read-symlink" read_symlink (String) -> String, Writes;
        RealPath "%real-path" real_path (String) -> String, Writes;

        // (path follow-link?): the mode, whose top bits tell the kind of file, or `#f`.
        FileMode "%file-mode" file_mode (String, Boolean) -> Any, Writes;
        // In the next three, a file is a path, or a pair of a port and its descriptor.
        // (who file follow-link?): the fields of SRFI 170's record, with times in nanoseconds.
        FileStatus "%file-status" file_status (Symbol, Any, Boolean) -> Vector, Writes;
        FileSpace "%file-space" file_space (Any) -> ExactInteger, Writes;
        TruncateFile "%truncate-file" truncate_file (Any, Index) -> Unspecified, Writes;
        SetFileMode "%set-file-mode" set_file_mode (String, Index) -> Unspecified, Writes;
        // (path user group): -1 leaves one as it is.
        SetFileOwner "%set-file-owner" set_file_owner
            (String, Fixnum, Fixnum) -> Unspecified, Writes;
        // Each time is `now`, `unchanged`, or a pair of seconds and nanoseconds.
        SetFileTimes "%set-file-times" set_file_times (String, Any, Any) -> Unspecified, Writes;

        // (who path direction flags permissions): a descriptor, or `#f` for a FIFO with no reader.
        OpenDescriptor "%open-descriptor" open_descriptor
            (Symbol, String, Symbol, Index, Index) -> Any, Writes;
        // (descriptor direction): checks it, and gives the descriptor that a port may own.
        AdoptDescriptor "%fd->port" adopt_descriptor (Index, Symbol) -> Index, Writes;
        // (port descriptor)
        IsTerminal "%terminal?" is_terminal (Any, Index) -> Boolean, Writes;

        ProcessId "%process-id" process_id () -> Index, Writes;
        // The real user and group, then the effective ones.
        ProcessOwners "%process-owners" process_owners () -> Vector, Writes;
        SupplementaryGroups "%user-supplementary-gids" supplementary_groups () -> Any, Writes;
        Nice "%nice" nice (Fixnum) -> Fixnum, Writes;
        Umask "%umask" umask () -> Index, Writes;
        SetUmask "%set-umask!" set_umask (Index) -> Unspecified, Writes;
        // (who name value): a value of `#f` removes the environment variable.
        SetVariable "%set-variable!" set_variable (Symbol, String, Any) -> Unspecified, Writes;
        // (id-or-name): a vector of the fields of SRFI 170's record, or `#f`.
        UserInfo "%user-info" user_info (Any) -> Any, Writes;
        GroupInfo "%group-info" group_info (Any) -> Any, Writes;

        // (who arguments environment folder streams): a list of the child, which is a pair of its
        // ID and its status, and of our end of each stream's pipe or `#f`. A stream is a
        // descriptor, `inherit`, `null`, `pipe` or `stdout`.
        Spawn "%spawn" spawn (Symbol, Any, Any, Any, Vector) -> Any, Writes;
        // The exit status, the negated number of the signal that ended it, or `#f` while it runs.
        ChildStatus "%child-status" child_status (Symbol, Pair) -> Any, Writes;
        // A new descriptor that becomes readable when the child ends, or `#f` if none can be had.
        OpenChildDescriptor "%open-child-descriptor" open_child_descriptor (Pair) -> Any, Writes;
        // (child signal): whether the child was still there.
        SignalChild "%process-signal" signal_child (Pair, Byte) -> Boolean, Writes;
        // (bytes input output errors): takes over our ends of a child's pipes, and gives a handle.
        BeginExchange "%begin-exchange" begin_exchange (Bytevector, Any, Any, Any) -> Any, Writes;
        // Transfers what it can, and gives the lists of descriptors still to read and to write.
        AdvanceExchange "%advance-exchange" advance_exchange (Symbol, Any) -> Pair, Writes;
        // The bytes of the output and of the errors.
        EndExchange "%end-exchange" end_exchange (Any) -> Pair, Writes;

        ProcessorCount "%processor-count" processor_count () -> Index, Pure;
        // (who items workers): a handle, which the rest take first. A collection follows.
        MakeCrew "%make-crew" make_crew (Symbol, Index, Index) -> Any, Writes;
        // True in each worker, and false in the caller.
        ForkWorkers "%fork-workers" fork_workers (Any) -> Boolean, Writes;
        // A pair of the start and the end of the worker's next items, or `#f`.
        ClaimItems "%claim-items" claim_items (Any) -> Any, Writes;
        // Tells the crew that an item of the latest claim has failed.
        FailClaim "%fail-claim" fail_claim (Any) -> Unspecified, Writes;
        IsSendable "%sendable?" is_sendable (Any, Any) -> Boolean, Writes;
        // (crew report): ends the worker. It returns only if the report cannot be sent.
        SendReport "%send-report" send_report (Any, Any) -> Unspecified, Writes;
        // (crew types): a pair of a report and its new records of those types, or `#f` for none.
        ReceiveReport "%receive-report" receive_report (Any, Any) -> Any, Writes;
        // One for each worker whose report is still wanted.
        AwaitedDescriptors "%awaited-descriptors" awaited_descriptors (Any) -> Any, Writes;
    } };
}

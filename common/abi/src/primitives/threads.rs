//! Primitives for threads, signals and waiting. The scheduler itself is written in Scheme.
//!
//! A limit on a wait is a number of microseconds, or `#f` for none.

/// Calls `$next!` with its other tokens followed by this area's rows.
#[macro_export]
macro_rules! thread_primitives {
    ($next:ident $($before:tt)*) => { $next! { $($before)*
        // Whether the timer has ticked, or a signal has come, since the last acknowledgement.
        IsInterruptDue "%interrupt-due?" is_interrupt_due () -> Boolean, Pure;
        AcknowledgeInterrupt "%acknowledge-interrupt!" acknowledge_interrupt
            () -> Unspecified, Writes;
        // (handler): compiled code calls it with no arguments. The interpreter passes a procedure
        // and a list of arguments, which are a call for the handler to make afterwards.
        SetInterruptHandler "%set-interrupt-handler!" set_interrupt_handler
            (Procedure) -> Unspecified, Writes;
        InterruptHandler "%interrupt-handler" interrupt_handler () -> Any, Pure;
        StartTicking "%start-ticking!" start_ticking () -> Unspecified, Writes;
        // Gives its operand, of which the optimiser then knows nothing. A continuation that is
        // captured there must never return to the top level a second time.
        Conceal "%conceal" conceal (Any) -> Any, Writes;
        // (continuation): the lines of its backtrace.
        Backtrace "%backtrace" backtrace (Any) -> String, Writes;
        // In a forked child, gives up the parent's epoll, signal handlers and unwritten output.
        LeaveParent "%leave-parent!" leave_parent () -> Unspecified, Writes;

        // The number of a signal that is given by number or by name, or `#f` if there is none.
        SignalNumber "%signal-number" signal_number (Any) -> Any, Pure;
        // (number action), where the action is `catch`, `ignore` or `default`.
        SetSignalAction "%set-signal-handler!" set_signal_action
            (Byte, Symbol) -> Unspecified, Writes;
        // The number of a signal that has been caught and not yet taken, or `#f`.
        TakeSignal "%take-signal!" take_signal () -> Any, Writes;
        IsSignalPending "%signal-pending?" is_signal_pending () -> Boolean, Writes;

        // (readers writers limit): those of the descriptors that are ready. It may return early.
        PollDescriptors "%poll-descriptors" poll_descriptors (Any, Any, Any) -> Any, Writes;
        // (channel): asks for one event. A channel is twice a descriptor, plus one for writing.
        WatchChannel "%watch-channel!" watch_channel (Index) -> Unspecified, Writes;
        // (limit): the watched channels that may be ready. It may return early.
        WaitForEvents "%wait-for-events" wait_for_events (Any) -> Any, Writes;
    } };
}

/// Calls `$next!` with its other tokens followed by the rows on streams: pipes, terminals and
/// sockets. A stream is passed as an opaque handle.
#[macro_export]
macro_rules! stream_primitives {
    ($next:ident $($before:tt)*) => { $next! { $($before)*
        // (descriptor name direction binary? buffer-mode): the port owns the descriptor.
        DescriptorPort "%descriptor-port" descriptor_port
            (Index, String, Symbol, Boolean, Symbol) -> Port, Writes;
        // The descriptor under an open port, or `#f`.
        PortDescriptor "%port-descriptor" port_descriptor (Port) -> Any, Partial;

        // (server): from now on it runs every operation on a port that has a stream under it.
        SetStreamServer "%set-stream-server!" set_stream_server (Procedure) -> Unspecified, Writes;
        // Lets the next operation on a port stall, where it would otherwise wait.
        AllowStalls "%allow-stalls!" allow_stalls () -> Unspecified, Writes;
        // That operation's stalls: `(stream . prompt?)` for each stream with output left to write,
        // then `(stream . count)` if it ran out of input, having looked at so many bytes of text.
        TakeStalls "%take-stalls!" take_stalls () -> Any, Writes;
        // `#f` once it is closed.
        StreamDescriptor "%stream-descriptor" stream_descriptor (Any) -> Any, Writes;
        StreamTimeout "%stream-timeout" stream_timeout (Any) -> Any, Writes;
        SetStreamTimeout "%set-stream-timeout!" set_stream_timeout
            (Any, Any) -> Unspecified, Writes;
        // (stream count): reads ahead, and says whether so many bytes are at hand, or all there
        // are.
        PrefetchStream "%prefetch-stream!" prefetch_stream (Any, Index) -> Boolean, Writes;
        // (stream): makes its next read fail for lack of time.
        ExpireStream "%expire-stream!" expire_stream (Any) -> Unspecified, Writes;
        // (stream in-time?): writes what it can of the output left, and says whether that was all.
        DrainStream "%drain-stream!" drain_stream (Any, Boolean) -> Boolean, Writes;

        // (who host service #(family type protocol flags)): a list of addresses, as text. If that
        // may take a while, it is instead a vector of a stream, which is readable once it is over.
        ResolveAddress "%resolve-address" resolve_address
            (Symbol, Any, String, Vector) -> Any, Writes;
        // (who stream in-time?): the list, or `#f` if it is yet to come.
        FinishResolving "%finish-resolving" finish_resolving (Symbol, Any, Boolean) -> Any, Writes;
        // (who address type protocol only-that-family?)
        ListenAt "%listen-at" listen_at (Symbol, String, Index, Index, Boolean) -> Any, Writes;
        // (who address type protocol)
        BeginConnecting "%begin-connecting" begin_connecting
            (Symbol, String, Index, Index) -> Any, Writes;
        // (who stream in-time?): whether it is connected yet. Failure closes it.
        FinishConnecting "%finish-connecting" finish_connecting
            (Symbol, Any, Boolean) -> Boolean, Writes;
        // The next three give `#f` where they would wait, or fail if their last operand is `#f`.
        // (stream in-time?)
        SocketAccept "%socket-accept" socket_accept (Any, Boolean) -> Any, Writes;
        // (stream bytevector start flags in-time?)
        SocketSend "%socket-send" socket_send
            (Any, Bytevector, Index, Index, Boolean) -> Any, Writes;
        // (stream size flags in-time?): `#t` if a peek at the whole size found only a part.
        SocketReceive "%socket-recv" socket_receive (Any, Index, Index, Boolean) -> Any, Writes;
        // (stream reading? writing?)
        SocketShutdown "%socket-shutdown" socket_shutdown
            (Any, Boolean, Boolean) -> Unspecified, Writes;
        SocketClose "%socket-close" socket_close (Any) -> Unspecified, Writes;
        // (who stream output?)
        SocketPort "%socket-port" socket_port (Symbol, Any, Boolean) -> Port, Writes;
        // (who stream peer?): a pair of a host and a port number.
        SocketAddress "%socket-address" socket_address (Symbol, Any, Boolean) -> Pair, Writes;
    } };
}

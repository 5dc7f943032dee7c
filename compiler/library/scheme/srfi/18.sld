;;; SRFI 18: threads, mutexes and condition variables. The threads are light, and share one core.

(define-library (srfi 18)
  (import (only (brolga internal control calls)
                call-with-current-continuation dynamic-wind raise with-exception-handler)
          (only (brolga internal time clocks) current-time)
          (only (brolga internal time times) time?)
          (brolga internal threads errors)
          (brolga internal threads mutexes)
          (only (brolga internal threads records) thread? mutex? condition-variable?)
          (only (brolga internal threads scheduler) current-thread thread-yield!)
          (brolga internal threads threads)
          (brolga internal threads timeouts))
  (export current-thread thread? make-thread thread-name thread-specific thread-specific-set!
          thread-start! thread-yield! thread-sleep! thread-terminate! thread-join!
          mutex? make-mutex mutex-name mutex-specific mutex-specific-set! mutex-state
          mutex-lock! mutex-unlock!
          condition-variable? make-condition-variable condition-variable-name
          condition-variable-specific condition-variable-specific-set!
          condition-variable-signal! condition-variable-broadcast!
          current-time time? time->seconds seconds->time
          current-exception-handler with-exception-handler raise
          join-timeout-exception? abandoned-mutex-exception? terminated-thread-exception?
          uncaught-exception? uncaught-exception-reason
          call-with-current-continuation dynamic-wind))

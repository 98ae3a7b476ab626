package com.acme

import dev.auditknot.Audited
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.withContext
import org.springframework.transaction.reactive.TransactionalOperator
import org.springframework.transaction.reactive.executeAndAwait
import org.springframework.web.bind.annotation.PostMapping
import org.springframework.web.bind.annotation.RestController

@RestController
class Suspending(private val transactions: TransactionalOperator) {
    @Audited(action = "step")
    fun step() = "x"

    @Audited(action = "pause")
    suspend fun pause() = delay(2)

    @Audited(action = "handler")
    @PostMapping("/suspending")
    suspend fun handle(): String {
        delay(2)
        withContext(Dispatchers.IO) { step() }
        return step()
    }

    @PostMapping("/suspending/undone")
    suspend fun undo() {
        transactions.executeAndAwait {
            pause()
            step()
            it.setRollbackOnly()
        }
    }

    @PostMapping("/flow")
    fun stream() = flow {
        delay(2)
        emit(step())
    }
}

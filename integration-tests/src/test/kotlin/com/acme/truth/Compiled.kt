package com.acme.truth

import dev.auditknot.Audited
import dev.auditknot.Detail
import dev.auditknot.ResourceId
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.yield

@JvmInline value class AccountId(val raw: String)

class Bank {
    @Audited fun pay(): Result<String> = runCatching { throw SecurityException() }

    @Audited(details = ["out=result"]) fun refund(): Result<String> = Result.success("R-1")

    @Audited
    suspend fun settle(): Result<String> {
        yield()
        return Result.failure(IllegalArgumentException())
    }

    @Audited(resource = "account") fun open(@ResourceId id: AccountId) {}

    @Audited internal fun purge() {}

    fun close(id: AccountId) {}

    fun freeze(id: AccountId) {}

    internal fun wipe(id: AccountId) {}

    @JvmOverloads @Audited fun send(@Detail amount: Long, @Detail("out") currency: String = "EUR") {}

    companion object {
        @JvmStatic @Audited(action = "bank.reset") fun reset() {}
    }
}

interface Store {
    @Audited(action = "store.drop") fun drop() {}

    @Audited(action = "store.save") fun save()
}

class Disk : Store {
    override fun save() {}
}

class Wrapper(inner: Store) : Store by inner

class Keeper(private val inner: Store) : Store by inner

/** Written by hand, so it has a record of its own. */
class Logger(private val inner: Store) : Store {
    override fun save() {
        println("saving")
        inner.save()
    }
}

fun main() {
    val bank = Bank()
    val id = AccountId("A-1")
    bank.pay()
    bank.refund()
    runBlocking { bank.settle() }
    bank.open(id)
    bank.purge()
    bank.close(id)
    bank.freeze(id)
    bank.wipe(id)
    // Reflection stands for a caller in Java.
    Bank::class.java.getMethod("send", Long::class.java).invoke(bank, 5L)
    Bank::class.java.getMethod("reset").invoke(null)
    Disk().drop()
    Keeper(Wrapper(Disk())).save()
    Logger(Disk()).save()
}

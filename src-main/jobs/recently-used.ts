/** A small cache that forgets whatever was used longest ago. */
export class RecentlyUsed<Value> {
  private readonly entries = new Map<string, Value>()
  private readonly capacity: number

  constructor(capacity: number) {
    this.capacity = capacity
  }

  get(key: string): Value | undefined {
    const value = this.entries.get(key)
    return value === undefined ? undefined : this.set(key, value)
  }

  set(key: string, value: Value): Value {
    this.entries.delete(key)
    this.entries.set(key, value)
    const [oldest] = this.entries.keys()
    if (this.entries.size > this.capacity) this.entries.delete(oldest)
    return value
  }
}

/** Keeps the values that were used last. One that is still being made is not made again. */
export class Cache<Value> {
  private readonly values = new Map<string, Promise<Value>>();

  constructor(private readonly capacity: number) {}

  async get(key: string, make: () => Value | Promise<Value>): Promise<Value> {
    const value = this.values.get(key) ?? Promise.resolve(make());
    this.values.delete(key);
    this.values.set(key, value);
    const [oldest] = this.values.keys();
    if (this.values.size > this.capacity) this.values.delete(oldest);
    try {
      return await value;
    } catch (error) {
      this.values.delete(key);
      throw error;
    }
  }

  keepOnly(keys: readonly string[]): void {
    for (const key of this.values.keys()) if (!keys.includes(key)) this.values.delete(key);
  }
}

/** Lets those who need the same large object at the same time share one. It keeps none alive. */
export class WeakValues<Value extends object> {
  private readonly references = new Map<string, WeakRef<Value>>();
  private readonly cleanup = new FinalizationRegistry<string>((key) => {
    if (!this.get(key)) this.references.delete(key);
  });

  get(key: string): Value | undefined {
    return this.references.get(key)?.deref();
  }

  /** The value that is in use under this key, or else this one. */
  share(key: string, value: Value): Value {
    const known = this.get(key);
    if (known) return known;
    this.references.set(key, new WeakRef(value));
    this.cleanup.register(value, key);
    return value;
  }
}

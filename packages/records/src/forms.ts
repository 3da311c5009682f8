/** A node in the tree of property names that have been seen. */
class Step<Form> {
  form: Form | undefined = undefined;
  /** The way last taken from here, which is nearly always the next. */
  lastName: string | undefined = undefined;
  lastStep: Step<Form> | undefined = undefined;
  steps: Map<string, Step<Form>> | undefined = undefined;
}

/** Finds what was made for objects that have the same property names in the same order. */
export class Forms<Form> {
  /** How many names it holds, counting once those that lists start with alike. */
  nameCount = 0;
  private readonly root = new Step<Form>();

  /** Undefined also for an object that inherits an enumerable property. */
  of(object: object): Form | undefined {
    let step: Step<Form> | undefined = this.root;
    for (const name in object) {
      step = step.lastName === name ? step.lastStep : turn(step, name);
      // biome-ignore lint/suspicious/noPrototypeBuiltins: within `for … in`, V8 compiles only this form to nothing
      if (step === undefined || !Object.prototype.hasOwnProperty.call(object, name)) return undefined;
    }
    return step.form;
  }

  /** The form for a list of names, which `make` gives the first time. */
  learn(names: readonly string[], make: () => Form): Form {
    let step = this.root;
    for (const name of names) {
      step.steps ??= new Map();
      let next = step.steps.get(name);
      if (next === undefined) {
        next = new Step();
        step.steps.set(name, next);
        this.nameCount++;
      }
      step = next;
    }
    step.form ??= make();
    return step.form;
  }
}

function turn<Form>(from: Step<Form>, name: string): Step<Form> | undefined {
  const step = from.steps?.get(name);
  if (step === undefined) return undefined;
  from.lastName = name;
  from.lastStep = step;
  return step;
}

/** A form lists own properties, while `for … in`, which is much the fastest way to read them, sees inherited ones too. */
export function inheritsNothing(object: object): boolean {
  for (const _ in Object.getPrototypeOf(object)) return false;
  return true;
}

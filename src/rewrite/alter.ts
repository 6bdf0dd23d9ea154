/** A changed copy of a protobuf message. A spread would lose the defaults of its unset fields, which it inherits. */
export const alter = <Message extends object>(message: Message, changes: Partial<Message>): Message =>
  Object.assign(Object.create(Object.getPrototypeOf(message)), message, changes);

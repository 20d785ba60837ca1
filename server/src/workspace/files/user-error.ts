/** The work was refused for a cause that the user can mend. The message is for them, and needs no stack. */
export class UserError extends Error {}

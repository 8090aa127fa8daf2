import { NoOperationTraceWriter, parseWorkflow } from '@actions/workflow-parser';
import { parseAction } from '@actions/workflow-parser/actions/action-parser';

// GitHub's own parser, with the schemas that its editor support uses.

const problemsOf = (parse) => (content) =>
  parse({ name: 'file.yml', content }, new NoOperationTraceWriter())
    .context.errors.getErrors()
    .map(({ message }) => message);

export const workflowProblems = problemsOf(parseWorkflow);
export const actionProblems = problemsOf(parseAction);

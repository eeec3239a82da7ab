import { OutboxNotices } from '../base/outbox.tsx';
import type { useCommands } from '../use-commands.ts';

/** What came of the last command, or the question whether to send it. */
export function CommandNotice({ commands }: { commands: ReturnType<typeof useCommands> }) {
  const { notice, dismiss, doubt, settle } = commands;
  return (
    <div class="notices">
      <OutboxNotices />
      {notice && (
        <div class={`alert ${notice.tone}`} role="status">
          {notice.text}
          {notice.tone !== 'good' && (
            <button type="button" onClick={dismiss}>
              OK
            </button>
          )}
        </div>
      )}
      {doubt && (
        <div class="alert warning" role="alertdialog" aria-label="Not sent yet">
          {doubt.text}
          <button type="button" onClick={() => settle(true)}>
            Send anyway
          </button>
          <button type="button" class="primary" onClick={() => settle(false)}>
            Do not send
          </button>
        </div>
      )}
    </div>
  );
}

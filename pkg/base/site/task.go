package site

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/sunder-graph/sunder/pkg/base/child"
)

// A worker may have neither site files nor a hadoop command. But a container has
// the job's settings in a file, Hadoop's class path, and the job's tokens.
const (
	jobFileName = "job.xml"
	// Streaming puts the job's properties in the environment.
	jobUserVariable, attemptVariable = "mapreduce_job_user_name", "mapreduce_task_attempt_id"
)

func inTask() bool {
	_, err := os.Stat(jobFileName)
	return err == nil && os.Getenv(attemptVariable) != ""
}

func (s *Site) loadTask() (err error) {
	if s.jobFile, err = filepath.Abs(jobFileName); err != nil {
		return err
	}
	if s.command = "java"; os.Getenv("JAVA_HOME") != "" {
		s.command = filepath.Join(os.Getenv("JAVA_HOME"), "bin", "java")
	}
	return s.readFile(s.jobFile, 0)
}

func (s *Site) taskShell(ctx context.Context, arguments []string) *exec.Cmd {
	command := child.Command(ctx, s.command, append([]string{"-Xmx128m", "org.apache.hadoop.fs.FsShell", "-conf", s.jobFile}, arguments...)...)
	if !s.Kerberos() {
		command.Env = append(os.Environ(), "HADOOP_USER_NAME="+User())
	}
	return command
}
